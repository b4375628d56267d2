using IoTRan.Radio;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Sensing;

public sealed class LiveSensingTests
{
    public static TheoryData<string> Methods => [.. Enum.GetNames<SensingMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void AChannelThatNobodyMeasures_IsUnknown_AndNeverGranted(string method)
    {
        var runner = new NetworkRunner(Settings(method, channels: 4), (_, _, _) => new EnergyReport(1, [QuietDbm, QuietDbm]));
        runner.Apply(SpacingM, Line(stations: 1, demand: 4));

        runner.RunSafely(10_000);

        Assert.Equal([1, 2], runner.OnAir("0"));
        Assert.Equal([1, 2], runner.NodeOf("0").Sensor.Verdicts.Free);
        Assert.Empty(runner.NodeOf("0").Sensor.Verdicts.Busy);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void OneOverflowedSample_WithdrawsTheChannelAtOnce(string method)
    {
        const int OverflowRound = 65;
        var runner = new NetworkRunner(
            Settings(method, channels: 2),
            (_, _, round) => new EnergyReport(0, [round == OverflowRound ? float.NaN : QuietDbm, QuietDbm]));
        runner.Apply(SpacingM, Line(stations: 1, demand: 2));
        runner.RunSafely(OverflowRound * 100);
        Assert.Equal([0, 1], runner.OnAir("0"));

        runner.RunSafely(20);

        Assert.Equal([1], runner.OnAir("0"));
        Assert.Equal("channel 0 busy", runner.AgentOf("0").Changes[^1].Decision.Reason);
        Assert.NotNull(runner.AgentOf("0").Changes[^1].Decision.BusyReportClockMs);
        runner.RunSafely(15_000);
        Assert.Equal([0, 1], runner.OnAir("0"));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AStationThatStopsMeasuring_LosesItsChannelsWhenStale_AndItsNeighbourTakesThem(string method)
    {
        var runner = new NetworkRunner(Settings(method, channels: 2), Reading((id, _) => id == "0" ? QuietDbm - 5 : QuietDbm));
        runner.Apply(SpacingM, Line(stations: 2, demand: 2));
        runner.RunSafely(5000);
        ChannelSet held = runner.OnAir("0");
        Assert.NotEmpty(held);

        runner.AgentOf("0").IsMeasuring = false;
        runner.RunSafely(4800);
        Assert.Equal(held, runner.OnAir("0"));
        runner.RunSafely(500);
        Assert.Empty(runner.OnAir("0"));
        Assert.Contains("stale", runner.AgentOf("0").Changes[^1].Decision.Reason);

        runner.RunSafely(2000);
        Assert.Equal([0, 1], runner.OnAir("1"));
    }

    [Theory]
    [InlineData(nameof(SensingMethod.FixedBand))]
    [InlineData(nameof(SensingMethod.Diffusion))]
    public void ABandThatOnlyANeighbourMeasures_IsJudgedByItsLevel(string method)
    {
        var runner = new NetworkRunner(
            Settings(method, channels: 4, channelsPerBand: 2), Reading((_, channel) => channel == 3 ? LoudDbm : QuietDbm));
        runner.Apply(SpacingM, [(new Site("0", 0, 0), 4), (new Site("1", SpacingM, 0), 0)]);

        runner.RunSafely(6000);

        Assert.False(runner.NodeOf("0").Sensor.Levels.IsMeasured(2));
        Assert.Equal([0, 1, 2], runner.OnAir("0"));
        Assert.Equal([3], runner.NodeOf("0").Sensor.Verdicts.Busy);
        Assert.Equal(-62 - QuietDbm, runner.NodeOf("0").Sensor.Rewards.Span[2], tolerance: 0.01);

        runner.AgentOf("1").IsMeasuring = false;
        runner.RunSafely(10_000);
        Assert.Equal([0, 1], runner.OnAir("0"));
    }

    [Theory]
    [InlineData(-70.9f, false)]
    [InlineData(-71.1f, true)]
    public void FixedBand_AnInferredLevel_NeedsNineDecibelsOfHeadroom(float dbm, bool isFree)
    {
        var runner = new NetworkRunner(Settings(nameof(SensingMethod.FixedBand), 2, channelsPerBand: 1), Reading((_, _) => dbm));
        runner.Apply(SpacingM, Line(stations: 2, demand: 1));

        runner.RunSafely(1000);

        Assert.True(runner.NodeOf("0").Sensor.Verdicts.Free.Contains(0));
        Assert.Equal(isFree, runner.NodeOf("0").Sensor.Verdicts.Free.Contains(1));
    }

    [Fact]
    public void Diffusion_ASilentRadioOrAStoppedStation_CostsItsNeighboursAFewRoundsAtMost()
    {
        var runner = new NetworkRunner(Paper(channels: 2), Reading((_, _) => QuietDbm));
        runner.Apply(SpacingM, Line(stations: 5, demand: 1));
        runner.RunSafely(3000);

        runner.AgentOf("1").IsDead = true;
        runner.ActivationOf("3").PausedUntilMs = long.MaxValue;
        runner.RunSafely(17_000);

        Assert.All(["0", "2", "4"], id => Assert.InRange(runner.NodeOf(id).Sensor.Round, 195, 200));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Diffusion_ReportsThatComeInBursts_DoNotDriveTheRoundNumberAway_AndStationsFallBackInStep(int seed)
    {
        var runner = new NetworkRunner(Paper(channels: 2), Reading((_, _) => QuietDbm), seed);
        runner.Apply(
            2 * SpacingM, [.. Enumerable.Range(0, 49).Select(k => (new Site($"{k}", k % 7 * SpacingM, k / 7 * SpacingM), 1))]);
        Random random = Seeds.Stream(seed);
        for (int burst = 0; burst < 100; burst++)
        {
            SimulatedAgent agent = runner.AgentOf($"{random.Next(49)}");
            runner.Transport.Block(agent.Id, agent.StationId, durationMs: 900, loses: false);
            runner.RunSafely(100);
        }

        long Skipped() => runner.Setups.Keys.Sum(id => runner.NodeOf(id).Sensor.SkippedReports);
        runner.RunSafely(5000);
        long skipped = Skipped();
        runner.RunSafely(5000);

        Assert.InRange(skipped, 1, long.MaxValue);
        Assert.Equal(skipped, Skipped());
        Assert.All(runner.Setups.Keys, id => Assert.InRange(runner.NodeOf(id).Sensor.Round, 150, 270));
        Assert.All(runner.Setups.Keys, id => Assert.Equal([0, 1], runner.NodeOf(id).Sensor.Verdicts.Free));
    }

    private static StationSettings Settings(string method, int channels, int? channelsPerBand = null) =>
        Tuned(channels, channelsPerBand) with { Sensing = Enum.Parse<SensingMethod>(method) };
}
