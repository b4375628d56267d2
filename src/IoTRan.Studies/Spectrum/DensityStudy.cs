using IoTRan.Emulator.Worlds;
using IoTRan.Exact.Allocation;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Studies.Spectrum;

/// <summary>
/// Only the four nearest stations are neighbours. No smaller radius connects a grid, and any larger one serves fewer devices, so
/// this is the kindest setting for the paper's claim.
/// </summary>
internal sealed class DensityStudy : Study
{
    /// <summary>
    /// What fast allocation settles on, but with ties broken. Inferred rewards often tie, and it would then hand out conflicts.
    /// </summary>
    public const ChannelMethod SettledFast = ChannelMethod.Greedy;

    private const double SideM = 1000;
    private const int Incumbents = 20;
    private const double RadiusInSteps = 1.01;
    private const int MostForExact = 64;
    private const string Density = "Stations per km²";

    private static readonly Sized<int[]> Sides = new([5], [8, 15, 30], [5, 8, 15, 20, 30]);

    private static readonly Chart Served = new("served", "Allocation on ever denser grids", Density, "Devices served");
    private static readonly Chart Sinr = Served with { Name = "sinr", YLabel = "Mean SINR of a device (dB)" };
    private static readonly Chart Rate = Served with { Name = "rate", YLabel = "Sum rate (Gbit/s)" };
    private static readonly Chart Inr = Served with { Name = "inr", YLabel = "Interference over noise at incumbents (dB)" };

    public override string Name => "spectrum-density";

    public override string Summary => "Devices served, their SINR and the harm to incumbents, as stations get denser.";

    public override Sized<int> Runs => new(1, 3, 12);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (int side in run.Pick(Sides))
        {
            Scenario scenario = Scenario.Grid with
            {
                Stations = side * side,
                SpacingM = SideM / side,
                RadiusM = RadiusInSteps * SideM / side,
                ThresholdDbm = -62,
                ToggleRounds = 0,
            };
            var world = new WorldSettings(scenario, run.Seed) { IncumbentCount = Incumbents };
            var trial = Trial.Draw(world, DiffusionSensor.EpochRounds, run.Cancellation);
            foreach ((string scheme, ChannelSet[] held) in Allocations(trial, run.Cancellation))
            {
                var score = UplinkScore.Of(held, trial.Scene.Value);
                yield return Served.At(scheme, scenario.Stations, score.DevicesServed);
                yield return Sinr.At(scheme, scenario.Stations, score.MeanSinrDb);
                yield return Rate.At(scheme, scenario.Stations, score.SumRateBps / 1e9);
                yield return Inr.At(scheme, scenario.Stations, score.MeanInrDb);
            }

            yield return Served.At("bound on any allocation", scenario.Stations, MostServed(trial.Wideband, run.Cancellation));
        }
    }

    // Were every channel free everywhere, and stations able to hold fractions of one.
    private static double? MostServed(SensingProblem heard, CancellationToken cancellation)
    {
        double[][] oneChannel = [.. heard.Positions.Select(double[] (_) => [1])];
        var problem = new ChannelProblem(new NeighbourGraph(heard.Positions, heard.RadiusM), oneChannel, Demand: null);
        return heard.Recording.Channels * CentralOptimum.RelaxedBound(problem, StudyRun.SolverLimit, cancellation);
    }

    private static IEnumerable<(string Scheme, ChannelSet[] Held)> Allocations(Trial trial, CancellationToken cancellation)
    {
        var graph = new NeighbourGraph(trial.Wideband.Positions, trial.Wideband.RadiusM);
        yield return ("non-cooperative", EnergyDetectors.Narrowband(trial.Wideband).Free);
        foreach ((string width, SensingProblem heard) in new[] { ("narrowband", trial.FixedBands), ("wideband", trial.Wideband) })
        {
            var problem = new ChannelProblem(graph, DiffusionReplay.Run(heard, cancellation).Rewards, Demand: null);
            var distributed = new ChannelPlanOptions(Polish: false);
            ChannelSet[] By(ChannelMethod method) =>
                ChannelPlanner.Plan(problem, method, distributed, cancellation).Channels;

            yield return ($"fast, {width}", By(SettledFast));
            yield return ($"negotiated (ours), {width}", By(ChannelMethod.Negotiated));
            if (graph.Count <= MostForExact)
            {
                yield return ($"central, {width}", CentralOptimum.Solve(problem, StudyRun.SolverLimit, cancellation).Channels);
            }
        }
    }
}
