using System.CommandLine;
using IoTRan.Access.Barring;
using IoTRan.Access.Baselines;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Exact.Access;
using IoTRan.Exact.Solving;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>A method's plan. With no channels for the devices, they choose at random.</summary>
internal sealed record MethodPlan(int[]? ChannelOf, int Channels, double Barring = 1, Proof? Proof = null);

/// <summary>The planners by their names on the command line, with the options that tune them.</summary>
internal sealed class AccessMethods(ParseResult parsed, AccessProblem problem, CancellationToken cancellation)
{
    public const string Anneal = "anneal";
    public const string Lte = "lte";
    public const string Exact = "exact";

    private const string Greedy = "greedy";
    private const string PairwiseBcd = "pairwise-bcd";
    private const string ExactBcd = "exact-bcd";
    private const string Pilp = "pilp";
    private const string Mmpc = "mmpc";
    private const string Mspc = "mspc";

    // Methods keep a number for each channel and device, or channel and slot.
    private const long MostTableEntries = Annealer.MostTableEntries;

    private static readonly string[] Names =
        [Anneal, Greedy, PairwiseBcd, ExactBcd, Pilp, "kmedoids", "kmedoids++", Mmpc, Mspc, Lte, Exact];

    // The names are too many for the help's first column.
    private static readonly Option<string> Method = new Option<string>("--method")
    {
        Description = $"One of {string.Join(", ", Names)}. Default: {Anneal}.",
        HelpName = "NAME",
    }.AcceptOnlyFromAmong(Names);

    private static readonly Option<string> Barring = new Option<string>("--barring")
    {
        Description = "In place of the method's factor: the best of 3GPP's levels on the trace, the best of all, or none.",
    }.AcceptOnlyFromAmong("level", "peak", "none");

    private static readonly Option<double?> Effort =
        NumberOption.Within("--effort", "X", 0.001, 10_000, "For anneal: work this many times as long. Default: 1.");

    private static readonly Option<int?> Starts =
        NumberOption.Within("--starts", "N", 1, 100_000, "For BCD: keep the best of this many random starts. Default: 1.");

    private static readonly Option<bool> AsPrinted =
        new("--as-printed") { Description = "For pilp: solve the paper's program, not the strengthened one." };

    private static readonly Option<double?> Gap =
        NumberOption.Within("--gap", "SHARE", 0, 1.0, "For pilp: stop once proven this near the optimum. Default: 0.");

    private readonly int _seed = parsed.GetValue(CommonOptions.Seed);

    public static IEnumerable<Option> Options => [Method, Barring, Effort, Starts, AsPrinted, Gap];

    public string Name { get; } = parsed.GetValue(Method) ?? Anneal;

    /// <summary>Built from the method's name, without its paper.</summary>
    public bool IsReconstruction => Name is Mmpc or Mspc;

    /// <summary>With this many every device has its own, or the method's table is as large as it may be.</summary>
    public int MostUsefulChannels => (int)Math.Min(Weights.Devices, MostTableEntries / TableRows);

    private PairWeights Weights => problem.Weights;

    private int TableRows => Math.Max(Weights.Devices, Name == ExactBcd ? problem.Trace?.Active.Count ?? 0 : 0);

    public void ShowPlanning(int? channels = null) =>
        parsed.ShowPlanning(channels is null ? Name : $"{Name} for {channels} channels", isSolver: Name == Pilp);

    public MethodPlan Run(int channels)
    {
        MethodPlan plan = (Name == Lte ? Uniform(problem, channels) : Planned(Math.Min(channels, Weights.Devices))) with
        {
            Channels = channels,
        };
        string? rule = parsed.GetValue(Barring) ?? (Name is Anneal or Greedy or Pilp or Exact ? "level" : null);
        return rule is null ? plan
            : rule == "none" || problem.Trace is null ? plan with { Barring = 1 }
            : plan with { Barring = BestBarring(problem.Trace.Polynomial(plan.ChannelOf!), takesLevels: rule == "level") };
    }

    /// <summary>Random choice, with LTE's barring where the load is known.</summary>
    public static MethodPlan Uniform(AccessProblem problem, int channels) =>
        new(ChannelOf: null, channels, problem.MeanActive is double load ? UniformChoice.LteBarring(load, channels) : 1);

    /// <summary>Says at once if the method cannot take the problem with so many channels.</summary>
    public void RefuseIfUnfit(int channels)
    {
        static void RefuseIf(bool isUnfit, string message)
        {
            if (isUnfit)
            {
                throw new BadInputException(message);
            }
        }

        int used = Math.Min(channels, Weights.Devices);
        int mostDevices = Name switch
        {
            Exact => SubsetOptimum.MostDevices,
            Mmpc or Mspc => ClusterMerging.MostDevices,
            _ => int.MaxValue,
        };
        RefuseIf(
            Name == ExactBcd && problem.Trace is null,
            $"--method {ExactBcd} needs a trace, as pairs alone do not give the throughput. Give one, or use {PairwiseBcd}.");
        RefuseIf(
            parsed.GetValue(Barring) is "level" or "peak" && (problem.Trace is null || Name == Lte),
            "--barring: the best factor needs a trace, and a method that gives each device a channel. Leave it out.");
        RefuseIf(
            Weights.Devices > mostDevices,
            $"--method {Name} takes up to {mostDevices} devices, and there are {Weights.Devices}. Use {Anneal}.");
        RefuseIf(
            Name == Pilp && ChannelScheduling.PairChannels(Weights, used) > ChannelScheduling.MostPairChannels,
            $"--method {Pilp} takes up to {ChannelScheduling.MostPairChannels} pairs times channels. Use {Anneal}.");
        RefuseIf(
            Name is not (Greedy or Lte) && used > MostUsefulChannels,
            $"--channels: {channels} are too many for {Name} on this file. Give up to {MostUsefulChannels}, or use {Greedy}.");
    }

    private static double BestBarring(BarringPolynomial polynomial, bool takesLevels) =>
        takesLevels ? polynomial.BestLevel() : polynomial.PeakBarring();

    private MethodPlan Planned(int channels) => Name switch
    {
        Anneal => new(Annealed(channels), channels),
        Greedy => new(GreedyPlanner.Plan(Weights, channels), channels),
        PairwiseBcd or ExactBcd => BestOfStarts(channels),
        Pilp => Solved(channels),
        Mmpc => new(ClusterMerging.Mmpc(Weights, channels, cancellation), channels),
        Mspc => new(ClusterMerging.Mspc(Weights, channels, cancellation), channels),
        Exact => new(SubsetOptimum.Plan(Weights, channels, cancellation), channels),
        _ => new(KMedoids.Plan(Weights, channels, spreadsSeeds: Name == "kmedoids++", _seed, cancellation), channels),
    };

    private int[] Annealed(int channels) =>
        TracePlanner.Anneal(Weights, problem.Trace, channels, _seed, parsed.GetValue(Effort) ?? 1, cancellation);

    private MethodPlan Solved(int channels)
    {
        Formulation formulation = parsed.GetValue(AsPrinted) ? Formulation.Printed : Formulation.Strengthened;
        ProvenAccess solved =
            ChannelScheduling.Solve(Weights, channels, formulation, parsed.SolverTime(), parsed.GetValue(Gap) ?? 0, cancellation);
        return new MethodPlan(solved.ChannelOf, channels, Proof: solved.Proof);
    }

    private MethodPlan BestOfStarts(int channels)
    {
        AccessPlan Descend(int seed)
        {
            int[] start = BlockDescent.RandomPlan(Weights.Devices, channels, seed);
            if (Name == ExactBcd)
            {
                return BlockDescent.Exact(problem.Trace!, new AccessPlan(start, channels), seed, cancellation);
            }

            int[] plan = BlockDescent.Pairwise(Weights, channels, start, seed, cancellation);
            return new AccessPlan(
                plan, channels, problem.MeanActive is double load ? BlockDescent.PairwiseBarring(load, Weights.Weight(plan)) : 1);
        }

        double Merit(AccessPlan plan) =>
            problem.Trace?.Polynomial(plan.ChannelOf).Throughput(plan.Barring) ?? -Weights.Weight(plan.ChannelOf);

        AccessPlan best = Enumerable.Range(0, parsed.GetValue(Starts) ?? 1)
            .Select(start => Descend((int)Seeds.Mix(_seed, start)))
            .MaxBy(Merit)!;
        return new MethodPlan(best.ChannelOf, channels, best.Barring);
    }
}
