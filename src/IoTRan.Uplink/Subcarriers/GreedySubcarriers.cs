using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>
/// The paper's Algorithm 2. Each aggregator scores itself as if it were the only delay, so it can miss the optimum.
/// </summary>
internal static class GreedySubcarriers
{
    public static Task<int[]> RunAsync(AggregatorRoll roll)
    {
        var nothingElsewhere = new double[roll.Problem.Traffic.Count];
        return SpareAllocation.GreedilyAsync(roll.Problem, async (index, count) =>
        {
            Reply best = await roll.AskAsync(index, new Optimise(count, roll.Objective.TotalsPerS, nothingElsewhere));
            return roll.Objective.LogUtility(roll.AddedLatenciesS(best));
        });
    }
}
