using IoTRan.Access.Traffic;
using IoTRan.Radio;

namespace IoTRan.Access.Model;

/// <summary>What a plan is fitted to.</summary>
/// <param name="Weights">Given as pairs, or counted from the activity.</param>
/// <param name="Activity">Null where only the pairs are known.</param>
/// <param name="ActiveChances">By device, where they were given beside the pairs.</param>
public sealed record AccessProblem(PairWeights Weights, IActivity? Activity = null, double[]? ActiveChances = null)
{
    // Every two devices of a slot are counted as a pair.
    private const int MostActiveInSlot = 10_000;
    private const long MostPairsCounted = 5_000_000_000;

    /// <summary>Slots that the plan is not fitted to, but judged on.</summary>
    public ActivityTrace? TestTrace { get; init; }

    public ActivityTrace? Trace => Activity as ActivityTrace;

    /// <summary>Null for pairs alone, which do not tell.</summary>
    public double? MeanActive => Activity?.MeanActive ?? ActiveChances?.Sum();

    public static AccessProblem Of(ActivityTrace trace, CancellationToken cancellation)
    {
        const string Advice = "Check the slots or times, or cut a log into shorter slots.";
        int busiest = trace.Active.Select(slot => slot.Length).DefaultIfEmpty().Max();
        BadInputException.ThrowIf(
            busiest > MostActiveInSlot,
            $"{busiest} devices are active in one slot, and the limit is {MostActiveInSlot}. {Advice}");
        long pairs = trace.Active.Sum(slot => slot.Length * (slot.Length - 1L) / 2);
        BadInputException.ThrowIf(
            pairs > MostPairsCounted,
            $"Two devices share a slot {pairs} times, and the limit is {MostPairsCounted}. Cut out a part. {Advice}");
        return new AccessProblem(trace.ToPairWeights(cancellation), trace);
    }
}
