using System.Numerics.Tensors;
using IoTRan.Uplink.Mixing;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Prices;

/// <summary>
/// The server's side of the price protocol. In each round it prices the classes' latencies, probes every aggregator with the
/// order that is cheapest at those prices, and mixes the result in. All aggregators end with the same plan.
/// </summary>
internal sealed class PriceProtocol
{
    private readonly AggregatorGroup _roll;
    private readonly QueueNode _server;
    private readonly CheapestOrders _orders;

    public PriceProtocol(AggregatorGroup group)
    {
        _roll = group;
        _server = group.Problem.ServerNode();
        _orders = new CheapestOrders(group.Objective, _server);
    }

    public async Task<UplinkPlan> RunAsync(int[] subcarriers)
    {
        var search = new ColumnSearch<Orders>(_roll.Objective);
        Orders orders;
        double[] latenciesS;
        do
        {
            (orders, latenciesS) = await CheapestAsync(search.Prices, subcarriers);
        }
        while (search.Offer(orders, latenciesS));

        OrderShare[] shared = Mixes.Merged(search.Mix.Select(part => new OrderShare(part.Choice.Aggregators, part.Weight)));
        return new UplinkPlan(
            Mixes.Merged(search.Mix.Select(part => new OrderShare(part.Choice.Server, part.Weight))),
            Array.ConvertAll(subcarriers, _ => shared),
            subcarriers,
            search.LatenciesS,
            search.LogUtility,
            search.Gap + _orders.OrderGap(orders.Server, search.Prices),
            search.UtilityByRound);
    }

    /// <summary>One round certifies how far any plan with these latencies can be from the optimum.</summary>
    public async Task<double> GapOfAsync(double[] latenciesS, int[] subcarriers)
    {
        double[] prices = _roll.Objective.Prices(latenciesS);
        (Orders orders, double[] cheapestS) = await CheapestAsync(prices, subcarriers);
        double gap = prices.Select((price, each) => price * (latenciesS[each] - cheapestS[each])).Sum();
        return Math.Max(0, gap) + _orders.OrderGap(orders.Server, prices);
    }

    private async Task<(Orders Orders, double[] LatenciesS)> CheapestAsync(double[] prices, int[] subcarriers)
    {
        var orders = new Orders(CheapestOrders.ByIndex(_roll.Objective, prices), _orders.AtServer(prices));
        Reply[] replies = await _roll.AskAllAsync(aggregator => new Probe(subcarriers[aggregator], orders.Aggregators));
        double[] latenciesS = _roll.AddedLatenciesS(replies);
        TensorPrimitives.Add<double>(latenciesS, _server.LatenciesS(orders.Server), latenciesS);
        return (orders, latenciesS);
    }

    private sealed record Orders(int[] Aggregators, int[] Server);
}
