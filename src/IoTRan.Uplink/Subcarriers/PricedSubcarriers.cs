using IoTRan.Uplink.Model;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>Hands subcarriers out at the plan's prices, plans again, and goes on while that or a single move helps.</summary>
internal static class PricedSubcarriers
{
    private const double LeastGain = 1e-9;

    // Each trial is a whole negotiation with every aggregator, so a large network gets fewer.
    private const int AggregatorTrials = 20_000;
    private const int FewestTrials = 10;

    public static async Task<UplinkPlan> RunAsync(AggregatorGroup group)
    {
        var protocol = new PriceProtocol(group);
        UplinkPlan best = await protocol.RunAsync(group.Problem.LeastCounts());
        int trialsLeft = Math.Max(FewestTrials, AggregatorTrials / Math.Max(1, best.Subcarriers.Length));
        double bound = double.PositiveInfinity;
        UplinkPlan before;
        do
        {
            before = best;
            var costs = new SubcarrierCosts(group, best);
            int[] cheapest = await costs.CheapestCountsAsync();
            bound = Math.Min(bound, await costs.BoundAtAsync(cheapest));

            // Spare subcarriers never do harm, even where the utility is too flat to show that they do good.
            bool hasSpare = cheapest.Sum() > best.Subcarriers.Sum();
            if (hasSpare || (trialsLeft > 0 && !cheapest.SequenceEqual(best.Subcarriers)))
            {
                foreach (int[] counts in (await MovesAsync(group.Problem, best.Subcarriers, costs)).Prepend(cheapest))
                {
                    UplinkPlan trial = await protocol.RunAsync(counts);
                    best = hasSpare || trial.LogUtility > best.LogUtility + LeastGain ? trial : best;
                    if (--trialsLeft <= 0 || !ReferenceEquals(best, before))
                    {
                        break;
                    }
                }
            }
        }
        while (!ReferenceEquals(best, before));

        return best with { SubcarrierGap = Math.Max(best.Gap, bound - best.LogUtility) };
    }

    /// <summary>Moves of one subcarrier that lower the cost, since no other can help. The most promising comes first.</summary>
    private static async Task<IEnumerable<int[]>> MovesAsync(UplinkProblem problem, int[] counts, SubcarrierCosts costs)
    {
        const int MostCandidates = 100;
        int[] least = problem.LeastCounts();
        async Task<IEnumerable<(int Index, double Rise)>> CheapestStepsAsync(IEnumerable<int> indices, int step)
        {
            (int, double Rise)[] rises = await Task.WhenAll(indices.Select(async index =>
                (index, await costs.OfAsync(index, counts[index] + step) - await costs.OfAsync(index, counts[index]))));
            return [.. rises.OrderBy(each => each.Rise).Take(MostCandidates)];
        }

        var givers = await CheapestStepsAsync(problem.Bidders().Where(index => counts[index] > least[index]), step: -1);
        var takers = await CheapestStepsAsync(problem.Bidders(), step: 1);
        return
            from giver in givers
            from taker in takers
            where giver.Index != taker.Index && giver.Rise + taker.Rise < -LeastGain
            orderby giver.Rise + taker.Rise
            select counts.Select((count, index) => count + (index == taker.Index ? 1 : index == giver.Index ? -1 : 0)).ToArray();
    }
}
