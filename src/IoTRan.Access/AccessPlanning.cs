using IoTRan.Access.Bounds;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Radio;

namespace IoTRan.Access;

/// <summary>Gives channels (or preambles) to event-driven devices, keeping apart those that wake together.</summary>
public static class AccessPlanning
{
    private const double MostSlots = 1e15;
    private const double FittedShare = 0.75;

    // Up to here the tight bound takes about a second, and it is what proves a number of channels the least.
    private const int TightUnaskedDevices = 80;

    /// <summary>Plans from a record of when each device was active.</summary>
    /// <param name="trace">At least one row, in any order. One that is repeated counts once.</param>
    /// <param name="channels">How many there are.</param>
    /// <param name="slotCount">The trace's length, if it ends in empty slots.</param>
    /// <param name="seed">The same input gives the same plan with the same seed.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan and its barring factor, checked.</returns>
    /// <exception cref="ArgumentException">The trace is empty, or a value is out of range.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static AccessPlanResult PlanFromTrace(
        IEnumerable<DeviceActivity> trace, int channels, long? slotCount = null, int seed = 1,
        CancellationToken cancellationToken = default) =>
        PlanFromTrace(trace, new AccessPlanOptions { Channels = channels, Seed = seed }, slotCount, cancellationToken);

    /// <summary>Plans from a trace by a method of your choice, or finds the fewest channels for a target.</summary>
    /// <exception cref="TargetNotMetException">The method cannot meet the target.</exception>
    public static AccessPlanResult PlanFromTrace(
        IEnumerable<DeviceActivity> trace,
        AccessPlanOptions options,
        long? slotCount = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trace);
        Check(options);
        DeviceActivity[] rows = [.. trace];
        var require = new Require(nameof(trace));
        (string[] ids, Dictionary<string, int> places) = Numbered(rows.Select(row => row.Device), require);
        (long first, long last) = (rows.Min(row => row.Slot), rows.Max(row => row.Slot));
        require.Within(first, 0, MostSlots - 1, "The first slot");
        require.Within(last, 0, MostSlots - 1, "The last slot");
        new Require(nameof(slotCount)).Within(slotCount, last + 1, MostSlots, "The trace's length");

        IEnumerable<Activation> activations = rows.Select(row => new Activation(row.Slot, places[row.Device]));
        var activity = ActivityTrace.Of(ids.Length, slotCount ?? (last + 1), activations);
        return require.Accepted(
            () => Plan(ids, AccessProblem.Of(activity, cancellationToken), options, cancellationToken));
    }

    /// <summary>Plans from how likely each two devices are to be active together.</summary>
    /// <param name="pairs">At least one, and each once. Two devices that are not paired are never active together.</param>
    /// <param name="channels">How many there are.</param>
    /// <param name="seed">The same input gives the same plan with the same seed.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan, checked.</returns>
    /// <exception cref="ArgumentException">There are no pairs, or a value is out of range or repeated.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static AccessPlanResult PlanFromPairs(
        IEnumerable<JointActivity> pairs, int channels, int seed = 1, CancellationToken cancellationToken = default) =>
        PlanFromPairs(pairs, new AccessPlanOptions { Channels = channels, Seed = seed }, cancellationToken);

    /// <summary>Plans from pairs by a method of your choice, or finds the fewest channels for a target.</summary>
    /// <exception cref="TargetNotMetException">The method cannot meet the target.</exception>
    public static AccessPlanResult PlanFromPairs(
        IEnumerable<JointActivity> pairs, AccessPlanOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(pairs);
        Check(options);
        JointActivity[] rows = [.. pairs];
        var require = new Require(nameof(pairs));
        (string[] ids, Dictionary<string, int> places) =
            Numbered(rows.SelectMany(row => new[] { row.First, row.Second }), require);
        HashSet<(int, int)> listed = [];
        DevicePair Checked(JointActivity row)
        {
            (int first, int second) = (places[row.First], places[row.Second]);
            string what = $"The probability of \"{row.First}\" with \"{row.Second}\"";
            require.That(first != second, $"\"{row.First}\" is paired with itself. Give two different devices.");
            require.Within(row.Probability, 0, 1, what);
            bool isNew = listed.Add((Math.Min(first, second), Math.Max(first, second)));
            require.That(isNew, $"{what} is listed twice. Give it once.");
            return new DevicePair(first, second, row.Probability);
        }

        var weights = PairWeights.Of(ids.Length, Array.ConvertAll(rows, Checked));
        return require.Accepted(() => Plan(ids, new AccessProblem(weights), options, cancellationToken));
    }

    /// <summary>Plans a problem that has been checked already, as one from a file has.</summary>
    public static AccessPlanResult Plan(
        IReadOnlyList<string> deviceIds,
        AccessProblem problem,
        AccessPlanOptions options,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var methods = new AccessMethods(problem, options, cancellation);
        MethodPlan? fewest = options.Target is { } target ? methods.FewestFor(target) : null;
        int channels = fewest?.Channels ?? options.Channels!.Value;
        methods.RefuseIfUnfit(channels);

        var bounds = new LowerBounds(problem.Weights, cancellation);
        bool isTight =
            options.SeeksTightBound || (fewest is not null && problem.Weights.Devices <= TightUnaskedDevices);
        double BoundFor(int count)
        {
            using var enough = new CancellationTokenSource(options.TimeLimit);
            return isTight ? bounds.Tight(count, enough.Token) : bounds.Quick(count);
        }

        // Either can take as long as the plan itself.
        Task<double> bounding = Task.Run(() => BoundFor(channels), cancellation);
        Task<HeldOutScore?> refitting = Task.Run(() => Refit(problem, options, channels, cancellation), cancellation);
        MethodPlan plan = fewest ?? methods.Run(channels);
        PlanScore score = PlanScore.Of(plan, problem);
        double bound = bounding.GetAwaiter().GetResult();
        return new AccessPlanResult(
            deviceIds, plan, score, options.Method == AccessMethod.Exact ? score.CollisionWeight : bound)
        {
            HeldOut = problem.TestTrace is { } test
                ? HeldOutScore.On(test, plan, problem)
                : refitting.GetAwaiter().GetResult(),
            ProvenLeastChannels =
                options.Target is { } most ? FewestChannels.ProvenLeast(channels, most, BoundFor) : null,
        };
    }

    // Plans again from the start of the trace alone, and judges that on the rest.
    private static HeldOutScore? Refit(
        AccessProblem problem, AccessPlanOptions options, int channels, CancellationToken cancellation)
    {
        if (!options.HoldsOut || problem.TestTrace is not null
            || problem.Trace?.Split(FittedShare) is not var (start, rest))
        {
            return null;
        }

        var fitted = AccessProblem.Of(start, cancellation);
        return HeldOutScore.On(rest, new AccessMethods(fitted, options, cancellation).Run(channels), fitted);
    }

    private static void Check(AccessPlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var require = new Require(nameof(options));
        require.That(options.Channels is null != options.Target is null, "Give either Channels or Target.");
        require.Within(options.Channels, 1, int.MaxValue, "The number of channels");
        require.Within(options.Target, 0, double.MaxValue, nameof(options.Target));
        require.Within(options.Effort, 0.001, 10_000, nameof(options.Effort));
        require.Within(options.Starts, 1, 100_000, nameof(options.Starts));
        require.Within(options.TimeLimit.TotalSeconds, 0, 1e6, "TimeLimit, in seconds,");
    }

    private static (string[] Ids, Dictionary<string, int> Places) Numbered(IEnumerable<string> mentions, Require require)
    {
        string[] ids = Ids.Sorted(require.Places(mentions.Distinct(), "device").Keys);
        require.That(ids.Length > 0, "There are no devices. Give at least one row.");
        return (ids, require.Places(ids, "device"));
    }
}
