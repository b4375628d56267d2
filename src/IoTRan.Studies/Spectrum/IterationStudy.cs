using IoTRan.Emulator.Worlds;
using IoTRan.Exact.Allocation;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Studies.Spectrum;

internal sealed class IterationStudy : Study
{
    private const double Rounding = 1e-9;

    private static readonly Sized<int> Layouts = new(5, 30, 100);
    private static readonly int[] Iterations = [1, 2, 3, 4, 5, 6, 10, 21, 47, 100, 500];

    private static readonly Scenario Ten = Scenario.Grid with
    {
        Plan = Scenario.Grid.Plan with { Channels = 1 },
        Stations = 10,
        OnGrid = false,
        RadiusM = 100,
        ThresholdDbm = -62,
        IncumbentsPerStation = 0.1,
        ToggleRounds = 0,
    };

    private static readonly (string Name, ChannelMethod Method)[] Methods =
    [
        ("fast, as printed", ChannelMethod.FastPrinted),
        ("fast, working reading", ChannelMethod.Fast),
        ("dual", ChannelMethod.Dual),
        ("negotiated (ours)", ChannelMethod.Negotiated),
    ];

    private static readonly Chart Optimal =
        new("optimal", "Ten stations at random share one channel", "Iterations", "Layouts at the optimum (%)") { IsLogX = true };

    private static readonly Chart Feasible = Optimal with { Name = "feasible", YLabel = "Layouts with no conflict (%)" };

    public override string Name => "spectrum-iterations";

    public override string Summary => "How soon fast allocation and dual decomposition reach the optimum on ten stations.";

    public override Sized<int> Runs => new(1, 6, 10);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        Random seeds = Seeds.Stream(run.Seed);
        ChannelProblem[] problems = [.. Enumerable.Range(0, run.Pick(Layouts)).Select(_ => Draw(seeds.Next(), run.Cancellation))];
        double Optimum(ChannelProblem each) => CentralOptimum.Solve(each, StudyRun.SolverLimit, run.Cancellation).Proof.Objective;

        double[] optima = Array.ConvertAll(problems, Optimum);
        foreach ((string name, ChannelMethod method) in Methods)
        {
            foreach (int iterations in Iterations)
            {
                // The polish is central, and would hide what the iterations achieve.
                var options = new ChannelPlanOptions(iterations, Polish: false);
                PlanCheck Check(ChannelProblem each) =>
                    PlanChecker.Check(each, ChannelPlanner.Plan(each, method, options, run.Cancellation).Channels);

                PlanCheck[] checks = Array.ConvertAll(problems, Check);
                IEnumerable<bool> areOptimal =
                    checks.Zip(optima, (check, best) => check.Feasible && check.Reward > best - Rounding);
                yield return Optimal.At(name, iterations, Shares.Percent(areOptimal));
                yield return Feasible.At(name, iterations, Shares.Percent(checks.Select(check => check.Feasible)));
            }
        }
    }

    private static ChannelProblem Draw(int seed, CancellationToken cancellation)
    {
        SensingProblem heard = Trial.Draw(new WorldSettings(Ten, seed), DiffusionSensor.EpochRounds, cancellation).Wideband;
        return new ChannelProblem(
            new NeighbourGraph(heard.Positions, heard.RadiusM), DiffusionReplay.Run(heard, cancellation).Rewards, Demand: null);
    }
}
