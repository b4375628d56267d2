using System.Collections.Concurrent;
using System.Numerics.Tensors;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>
/// What each aggregator's latencies cost at one plan's prices, by its number of subcarriers (phi). That is convex in the number,
/// and the utility is concave, so counts that cost less by some amount can beat the plan by that amount at most.
/// </summary>
internal sealed class SubcarrierCosts
{
    private readonly AggregatorGroup _roll;
    private readonly UplinkPlan _plan;
    private readonly double[] _prices;
    private readonly int[] _order;
    private readonly ConcurrentDictionary<(int Index, int Count), double> _known = [];

    public SubcarrierCosts(AggregatorGroup group, UplinkPlan plan)
    {
        (_roll, _plan) = (group, plan);
        _prices = group.Objective.Prices(plan.LatenciesS);
        _order = CheapestOrders.ByIndex(group.Objective, _prices);
    }

    public async Task<double> OfAsync(int index, int count)
    {
        if (!_known.TryGetValue((index, count), out double cost))
        {
            Reply reply = await _roll.AskAsync(index, new Probe(count, _order));
            cost = _known[(index, count)] = TensorPrimitives.Dot<double>(_prices, _roll.AddedLatenciesS(reply));
        }

        return cost;
    }

    public Task<int[]> CheapestCountsAsync() =>
        SpareAllocation.GreedilyAsync(_roll.Problem, async (index, count) => -await OfAsync(index, count));

    /// <summary>No plan with these counts has a higher log utility.</summary>
    public async Task<double> BoundAtAsync(int[] counts)
    {
        double bound = _plan.LogUtility + _plan.Gap;
        for (int index = 0; index < counts.Length; index++)
        {
            if (counts[index] != _plan.Subcarriers[index])
            {
                bound += await OfAsync(index, _plan.Subcarriers[index]) - await OfAsync(index, counts[index]);
            }
        }

        return bound;
    }
}
