namespace IoTRan.Tests.Studies;

public sealed class SpectrumStudyTests
{
    [Fact]
    public void Assignment_TheProgramWinsItsObjective_AndCoverageTheDistance()
    {
        var seen = new Measured("spectrum-assignment");

        Assert.InRange(seen["gap", "kmeans"], 0, 10);
        Assert.InRange(
            seen["mean-distance", "coverage (ours)"], seen["mean-distance", "lower bound"], seen["mean-distance", "exact"]);
    }

    [Fact]
    public void Detection_TheNearestStation_GainsFromMoreSamples()
    {
        var seen = new Measured("spectrum-detection");

        Assert.True(seen["grid", "diffusion", 1] > seen["grid", "one sample", 1]);
        Assert.InRange(seen["grid", "own mean (ours)", 1] - seen["grid", "one sample", 1], 3, 10);
    }

    [Fact]
    public void Deflection_MatchesTheWorkedExample_AndRisesWithASmallerStep()
    {
        var seen = new Measured("spectrum-deflection");

        Assert.Equal(1.7294, seen["snr", "diffusion, theory"], tolerance: 1e-4);
        Assert.True(seen["step", "diffusion, simulated"] > seen["snr", "diffusion, simulated"]);
    }

    [Fact]
    public void Map_ResemblesTheTruth()
    {
        var seen = new Measured("spectrum-map");

        Assert.InRange(seen["likeness", "levels in dB (ours)"], 0.8, 1);
        Assert.InRange(seen["likeness", "diffusion's weights"], 0.3, 1);
    }

    [Fact]
    public void Sensing_OneBandOfFour_FindsAQuarter()
    {
        var seen = new Measured("spectrum-sensing");

        Assert.InRange(seen["utilisation", "non-cooperative-narrowband"], 20, 30);
        Assert.True(seen["misdetection", "rotating (ours)"] < seen["misdetection", "diffusion-narrowband"]);
    }

    [Fact]
    public void Radius_HurtsLargeClusters_AndNotThoseWhoSenseAlone()
    {
        var seen = new Measured("spectrum-radius");

        Assert.True(seen["utilisation-72", "centralized", 400] < seen["utilisation-72", "centralized", 100]);
        Assert.Equal(seen["utilisation-72", "rotating (ours)", 100], seen["utilisation-72", "rotating (ours)", 400]);
    }

    [Fact]
    public void Iterations_DualNeedsMany()
    {
        var seen = new Measured("spectrum-iterations");

        Assert.True(seen["optimal", "dual", 1] < seen["optimal", "dual", 500]);
        Assert.Equal(100, seen["feasible", "negotiated (ours)", 1]);
    }

    [Fact]
    public void Density_CooperationStaysWithinTheBound_AndRaisesSinr()
    {
        var seen = new Measured("spectrum-density");

        Assert.InRange(seen["served", "central, wideband"], 1, seen["served", "bound on any allocation"] + 1e-6);
        Assert.True(seen["sinr", "fast, wideband"] > seen["sinr", "non-cooperative"]);
    }

    [Fact]
    public void City_OneBandServesNoMoreThanItsChannels()
    {
        var seen = new Measured("spectrum-city");

        // 14 channels for 200 devices.
        Assert.InRange(seen["found", "LTE-M", "non-cooperative-narrowband"], 5, 7);
        Assert.InRange(seen["shared", "NB-IoT", "rotating, ladder (ours)"], 50, seen["found", "NB-IoT", "genie"]);
    }

    [Fact]
    public void Inference_TellsBusyFromFree_OnlyInTheSensedBand()
    {
        var seen = new Measured("spectrum-inference");
        double Gap(string blocks) =>
            seen["threshold", $"free, {blocks}", -72] - seen["threshold", $"busy, {blocks}", -72];

        Assert.InRange(Gap("sensed"), 70, 100);
        Assert.InRange(Gap("inferred"), -20, 30);
        Assert.InRange(seen["settings", "busy, all", "as we run it"], 75, 100);
        Assert.InRange(seen["settings", "busy, all", "input / 1000"], 75, 100);
    }
}
