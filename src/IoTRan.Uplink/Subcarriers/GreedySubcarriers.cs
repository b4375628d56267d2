using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>
/// The paper's Algorithm 2. Each aggregator scores itself as if it were the only delay, so it can miss the optimum.
/// </summary>
/// <remarks>
/// As printed, it sets the winner's count to 1 where we add 1, and starts from counts that allow infinite queues.
/// </remarks>
internal static class GreedySubcarriers
{
    public static Task<int[]> RunAsync(AggregatorGroup group)
    {
        var nothingElsewhere = new double[group.Problem.Traffic.Count];
        return SpareAllocation.GreedilyAsync(group.Problem, async (index, count) =>
        {
            Reply best = await group.AskAsync(index, new Optimise(count, group.Objective.TotalsPerS, nothingElsewhere));
            return group.Objective.LogUtility(group.AddedLatenciesS(best));
        });
    }
}
