using System.Numerics.Tensors;

namespace IoTRan.Uplink.Model;

/// <summary>Packets queue at their aggregator, cross its link, and queue again at the server (the paper's AS).</summary>
/// <param name="Traffic">The classes.</param>
/// <param name="ServerBps">How fast the server works.</param>
/// <param name="DirectPerS">Arrivals that reach the server through no aggregator.</param>
/// <param name="Aggregators">In the operator's order, which breaks ties.</param>
/// <param name="Subcarriers">How many there are for the aggregators that have no fixed rate.</param>
public sealed record UplinkProblem(
    Traffic Traffic, double ServerBps, double[] DirectPerS, Aggregator[] Aggregators, int Subcarriers = 0)
{
    public double[] TotalsPerS()
    {
        double[] totals = [.. DirectPerS];
        Array.ForEach(Aggregators, aggregator => TensorPrimitives.Add<double>(totals, aggregator.ArrivalsPerS, totals));
        return totals;
    }

    public Objective ToObjective() => new(Traffic, TotalsPerS());

    /// <summary>Its input is taken for Poisson, although aggregators space packets out.</summary>
    public QueueNode ServerNode() => new(Traffic, TotalsPerS(), ServerBps, isPreemptive: true);

    /// <summary>By class, from end to end, under the server's mix and each aggregator's subcarriers and mix.</summary>
    public double[] LatenciesS(OrderShare[] server, Func<int, (double Subcarriers, OrderShare[] Mix)> planOf)
    {
        var backlogs = new double[Traffic.Count];
        foreach ((int index, Aggregator each) in Aggregators.Index())
        {
            (double subcarriers, OrderShare[] mix) = planOf(index);
            double[] hereS = each.NodeAt(Traffic, subcarriers).LatenciesS(mix);
            TensorPrimitives.MultiplyAdd<double>(hereS, each.ArrivalsPerS, backlogs, backlogs);
        }

        double[] latenciesS = ToObjective().PerPacket(backlogs);
        TensorPrimitives.Add<double>(latenciesS, ServerNode().LatenciesS(server), latenciesS);
        return latenciesS;
    }

    /// <summary>The aggregators that subcarriers are shared out among.</summary>
    public int[] Bidders() => [.. Enumerable.Range(0, Aggregators.Length).Where(index => Aggregators[index].Bids)];

    /// <summary>By aggregator, with 0 for a fixed rate. The problem must be feasible.</summary>
    public int[] LeastCounts() =>
        Array.ConvertAll(Aggregators, each => each.Bids ? (int)each.LeastSubcarriers(Traffic) : each.PinnedSubcarriers ?? 0);

    public int SpareSubcarriers() => Bidders().Length == 0 ? 0 : Subcarriers - LeastCounts().Sum();
}
