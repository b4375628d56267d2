using IoTRan.Access.Barring;
using IoTRan.Access.Baselines;
using IoTRan.Access.Model;
using IoTRan.Radio;

namespace IoTRan.Access.Planning;

/// <summary>A method's plan. With no channels for the devices, they choose at random.</summary>
public sealed record MethodPlan(int[]? ChannelOf, int Channels, double Barring = 1, Proof? Proof = null)
{
    /// <summary>Random choice, with LTE's barring where the load is known.</summary>
    public static MethodPlan Uniform(AccessProblem problem, int channels) =>
        new(ChannelOf: null, channels, problem.MeanActive is { } load ? UniformChoice.LteBarring(load, channels) : 1);
}

/// <summary>A method from outside this library.</summary>
public interface IAccessSolver
{
    string Name { get; }

    MethodPlan Plan(PairWeights weights, int channels, CancellationToken cancellation);
}

/// <summary>Runs the method that the options name, within its limits.</summary>
public sealed class AccessMethods(AccessProblem problem, AccessPlanOptions options, CancellationToken cancellation)
{
    public const int MostChannels = 1_000_000;

    // Small enough that it settles ties and nothing else.
    private const double BackgroundScale = 1e-4;

    private readonly PairWeights _weights = problem.Weights;
    private readonly AccessMethod _method = options.Method;

    // With this many every device has its own, or the method's table is as large as it may be.
    private int MostUsefulChannels => (int)Math.Min(_weights.Devices, Annealer.MostTableEntries / TableRows);

    // Methods keep a number for each channel and device, or channel and slot.
    private int TableRows =>
        Math.Max(_weights.Devices, _method == AccessMethod.ExactBcd ? problem.Trace?.Active.Count ?? 0 : 0);

    /// <summary>From the best of the starts, with the barring that the options ask for.</summary>
    public MethodPlan Run(int channels)
    {
        RefuseIfUnfit(channels);
        double Merit(MethodPlan plan) =>
            problem.Activity?.Polynomial(plan.ChannelOf!).Throughput(plan.Barring) ?? -_weights.Weight(plan.ChannelOf!);
        MethodPlan StartFrom(int start) => RunOnce(channels, (int)Seeds.Mix(options.Seed, start));

        MethodPlan best = _method is AccessMethod.PairwiseBcd or AccessMethod.ExactBcd
            ? Enumerable.Range(0, options.Starts).Select(StartFrom).MaxBy(Merit)!
            : RunOnce(channels, options.Seed);
        return options.Barring is { } choice ? Barred(best, choice) : best;
    }

    /// <summary>With the method's own barring.</summary>
    public MethodPlan RunOnce(int channels, int seed)
    {
        // With as many channels as devices, each has its own.
        int used = Math.Min(channels, _weights.Devices);
        MethodPlan Unbarred(int[] channelOf) => new(channelOf, used);
        MethodPlan AtLevel(int[] channelOf) => Barred(Unbarred(channelOf), BarringChoice.Level);

        MethodPlan plan = _method switch
        {
            _ when options.Solver is { } solver =>
                Barred(solver.Plan(_weights, used, cancellation), BarringChoice.Level),
            AccessMethod.Anneal => AtLevel(Annealed(used, seed)),
            AccessMethod.Greedy => AtLevel(GreedyPlanner.Plan(_weights, used)),
            AccessMethod.Exact => AtLevel(SubsetOptimum.Plan(_weights, used, cancellation)),
            AccessMethod.PairwiseBcd or AccessMethod.ExactBcd => Descended(used, seed),
            AccessMethod.Kmedoids or AccessMethod.KmedoidsPlusPlus => Unbarred(
                KMedoids.Plan(_weights, used, spreadsSeeds: _method != AccessMethod.Kmedoids, seed, cancellation)),
            AccessMethod.Mmpc => Unbarred(ClusterMerging.Mmpc(_weights, used, cancellation)),
            AccessMethod.Mspc => Unbarred(ClusterMerging.Mspc(_weights, used, cancellation)),
            AccessMethod.Lte => MethodPlan.Uniform(problem, channels),
            _ => throw new BadInputException($"There is no method {_method}."),
        };
        return plan with { Channels = channels };
    }

    public MethodPlan FewestFor(double target)
    {
        if (_method == AccessMethod.Lte)
        {
            double needed = FewestChannels.ForUniformChoice(_weights, target);
            return needed <= MostChannels ? Run((int)needed) : throw new TargetNotMetException(options, MostChannels);
        }

        Dictionary<int, MethodPlan> plans = [];
        int[] PlanFor(int channels) => (plans[channels] = Run(channels)).ChannelOf!;
        return FewestChannels.Search(_weights, target, MostUsefulChannels, PlanFor) is { } fewest
            ? plans[fewest.Channels]
            : throw new TargetNotMetException(options, MostUsefulChannels);
    }

    public void RefuseIfUnfit(int channels)
    {
        int mostDevices = _method switch
        {
            AccessMethod.Exact => SubsetOptimum.MostDevices,
            AccessMethod.Mmpc or AccessMethod.Mspc => ClusterMerging.MostDevices,
            _ => int.MaxValue,
        };
        BadInputException.ThrowIf(
            _method == AccessMethod.ExactBcd && problem.Activity is null,
            "The method exact-bcd needs a trace, as pairs alone do not give the throughput. Use pairwise-bcd.");
        BadInputException.ThrowIf(
            options.Barring is not (null or BarringChoice.None)
                && (problem.Activity is null || _method == AccessMethod.Lte),
            "The best barring factor needs a trace, and a method that gives each device a channel. Leave it out.");
        BadInputException.ThrowIf(
            _weights.Devices > mostDevices,
            $"The method {options.MethodName} takes up to {mostDevices} devices, and there are {_weights.Devices}. "
            + "Use anneal.");
        BadInputException.ThrowIf(
            _method is not (AccessMethod.Greedy or AccessMethod.Lte)
                && Math.Min(channels, _weights.Devices) > MostUsefulChannels,
            $"{channels} channels are too many for {options.MethodName} on this input. "
            + $"Give up to {MostUsefulChannels}, or use greedy.");
    }

    private MethodPlan Barred(MethodPlan plan, BarringChoice choice) => plan with
    {
        Barring = (problem.Activity, choice) switch
        {
            ({ } activity, BarringChoice.Level) => activity.Polynomial(plan.ChannelOf!).BestLevel(),
            ({ } activity, BarringChoice.Peak) => activity.Polynomial(plan.ChannelOf!).PeakBarring(),
            _ => 1,
        },
    };

    private int[] Annealed(int channels, int seed)
    {
        int[] plan = Annealer.Plan(_weights, channels, seed, options.Effort, cancellation);
        if (problem.Trace is not { } trace)
        {
            return plan;
        }

        // A short trace shows few of the pairs that meet by chance, so W alone is content with most devices on one
        // channel. They are spread wherever that leaves W as it is. The half keeps apart even those never active.
        double BackgroundOf(int device) => BackgroundScale * (trace.BusySlotsOf(device).Length + 0.5) / trace.Slots;
        double[] background = [.. Enumerable.Range(0, trace.Devices).Select(BackgroundOf)];
        return PricedDescent.Replan(_weights, background, channels, plan, MoveCost.Free, cancellation);
    }

    private MethodPlan Descended(int channels, int seed)
    {
        int[] start = BlockDescent.RandomPlan(_weights.Devices, channels, seed);
        if (_method == AccessMethod.ExactBcd)
        {
            AccessPlan exact = BlockDescent.Exact(problem.Activity!, new(start, channels), seed, cancellation);
            return new MethodPlan(exact.ChannelOf, channels, exact.Barring);
        }

        int[] plan = BlockDescent.Pairwise(_weights, channels, start, seed, cancellation);
        double barring = problem.MeanActive is { } load ? BlockDescent.PairwiseBarring(load, _weights.Weight(plan)) : 1;
        return new MethodPlan(plan, channels, barring);
    }
}
