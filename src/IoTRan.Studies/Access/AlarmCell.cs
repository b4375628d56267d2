using IoTRan.Access;
using IoTRan.Access.Baselines;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Exact.Access;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Studies.Access;

/// <summary>One of the cells of Raghuwanshi et al., and every method's plan for it.</summary>
internal sealed class AlarmCell
{
    /// <summary>An open solver proves no larger cell in good time.</summary>
    public const int MostForSolver = 12;

    private const double PaperGap = 0.01;

    private static readonly Sized<int> TraceSlots = new(500, 5000, 20_000);
    private static readonly Sized<double> Effort = new(0.01, 0.2, 1);

    private readonly StudyRun _run;
    private readonly Lazy<ActivityTrace> _trace;

    public AlarmCell(int devices, double reachM, StudyRun run)
    {
        _run = run;
        Random random = Seeds.Stream(run.Seed, devices);
        var traffic = AlarmTraffic.Scatter(devices, random, reachM);
        Weights = traffic.ToPairWeights();
        _trace = new(() => traffic.DrawTrace(run.Pick(TraceSlots), random));
    }

    public PairWeights Weights { get; }

    /// <summary>No plan has seen it.</summary>
    public ActivityTrace Trace => _trace.Value;

    /// <summary>Those that need no solver, by their names in the charts.</summary>
    public IEnumerable<(string Label, Func<int[]> Plan)> Heuristics(int channels) =>
    [
        ("kmedoids++", () => Plan(AccessMethod.KmedoidsPlusPlus, channels)),
        ("greedy (ours)", () => Plan(AccessMethod.Greedy, channels)),
        ("anneal (ours)", () => Plan(AccessMethod.Anneal, channels)),
    ];

    public int[] Plan(AccessMethod method, int channels)
    {
        var options = new AccessPlanOptions { Method = method, Effort = _run.Pick(Effort) };
        return new AccessMethods(new(Weights), options, _run.Cancellation).RunOnce(channels, _run.Seed).ChannelOf!;
    }

    public int[] Solve(int channels, Formulation formulation) =>
        new ChannelScheduling(formulation, StudyRun.SolverLimit, PaperGap)
            .Plan(Weights, channels, _run.Cancellation).ChannelOf!;

    /// <summary>The paper's collision figure, and the throughput, which is what devices get.</summary>
    public IEnumerable<Measurement> Compare(string setting, string xLabel, double x, int channels)
    {
        string title = $"{Weights.Devices} devices that alarms wake{setting}";
        var throughput = new Chart($"throughput-{Weights.Devices}", title, xLabel, "Successes per slot");
        Chart figure =
            throughput with { Name = $"collisions-{Weights.Devices}", YLabel = "Collision figure Pc", LogFloor = 1e-4 };

        double uniformIntact =
            Weights.Pairs().Aggregate(1.0, (intact, pair) => intact * (1 - (pair.Weight / channels / channels)));
        yield return figure.At("random choice", x, 1 - uniformIntact);
        yield return throughput.At("random choice", x, new UniformChoice(Trace, channels).Throughput(barring: 1));
        (string, Func<int[]>)[] solver =
            Weights.Devices <= MostForSolver
                ? [("branch-and-cut", () => Solve(channels, Formulation.Strengthened))]
                : [];
        foreach ((string method, Func<int[]> planner) in Heuristics(channels).Concat(solver))
        {
            int[] plan = planner();
            yield return figure.At(method, x, Weights.IndependentRate(plan, channels));
            yield return throughput.At(method, x, Trace.Polynomial(plan).Throughput(barring: 1));
        }
    }
}
