using System.Numerics.Tensors;

namespace IoTRan.Uplink.Model;

/// <summary>
/// Mean latencies, waiting and service together, at one priority queue with Poisson arrivals and a load below 1.
/// </summary>
public sealed class QueueNode
{
    private readonly double _allResidualsS;

    /// <param name="traffic">The classes.</param>
    /// <param name="arrivalsPerS">At this node.</param>
    /// <param name="rateBps">How fast it sends or works.</param>
    /// <param name="isPreemptive">The server interrupts a packet for a more urgent one, and an aggregator does not.</param>
    public QueueNode(Traffic traffic, double[] arrivalsPerS, double rateBps, bool isPreemptive)
    {
        double spread = traffic.Service == ServiceKind.Deterministic ? 0.5 : 1;
        (ArrivalsPerS, IsPreemptive) = (arrivalsPerS, isPreemptive);
        (ServiceS, Loads, ResidualsS) = (new double[traffic.Count], new double[traffic.Count], new double[traffic.Count]);
        for (int each = 0; each < traffic.Count; each++)
        {
            ServiceS[each] = traffic.Classes[each].PacketBits / rateBps;
            Loads[each] = arrivalsPerS[each] * ServiceS[each];
            ResidualsS[each] = spread * Loads[each] * ServiceS[each];
            _allResidualsS += ResidualsS[each];
        }
    }

    public bool IsPreemptive { get; }

    public double[] ArrivalsPerS { get; }

    /// <summary>How long a packet of each class takes (x).</summary>
    public double[] ServiceS { get; }

    /// <summary>The share of the time that each class takes (rho).</summary>
    public double[] Loads { get; }

    /// <summary>What each class adds to the work that a new packet finds half done (q).</summary>
    /// <remarks>
    /// With fixed sizes, this is half of that in the paper's formula for two classes. It agrees with the paper's
    /// general formula, and with simulation.
    /// </remarks>
    public double[] ResidualsS { get; }

    /// <summary>Of one class, below classes with this much load and residual work between them.</summary>
    public double LatencyS(int each, double loadAbove, double residualAboveS)
    {
        double freeBefore = 1 - loadAbove;
        double freeBoth = freeBefore * (freeBefore - Loads[each]);
        return IsPreemptive
            ? (ServiceS[each] / freeBefore) + ((residualAboveS + ResidualsS[each]) / freeBoth)
            : ServiceS[each] + (_allResidualsS / freeBoth);
    }

    /// <summary>By class. Those that the order leaves out get 0.</summary>
    public double[] LatenciesS(IReadOnlyList<int> order)
    {
        var latenciesS = new double[Loads.Length];
        (double load, double residualS) = (0, 0);
        for (int place = 0; place < order.Count; place++)
        {
            int each = order[place];
            latenciesS[each] = LatencyS(each, load, residualS);
            (load, residualS) = (load + Loads[each], residualS + ResidualsS[each]);
        }

        return latenciesS;
    }

    public double[] LatenciesS(OrderShare[] mix)
    {
        var latenciesS = new double[Loads.Length];
        foreach (OrderShare part in mix)
        {
            TensorPrimitives.MultiplyAdd(LatenciesS(part.Order), part.Share, latenciesS, latenciesS);
        }

        return latenciesS;
    }

    /// <summary>The sum of price times latency under an order.</summary>
    public double Cost(ReadOnlySpan<int> order, double[] prices)
    {
        (double cost, double load, double residualS) = (0, 0, 0);
        foreach (int each in order)
        {
            cost += prices[each] * LatencyS(each, load, residualS);
            (load, residualS) = (load + Loads[each], residualS + ResidualsS[each]);
        }

        return cost;
    }

    /// <summary>Likewise for two classes, one right after the other, below so much load and residual work.</summary>
    public double PairCost(int first, int second, double loadAbove, double residualAboveS, double[] prices) =>
        (prices[first] * LatencyS(first, loadAbove, residualAboveS))
        + (prices[second] * LatencyS(second, loadAbove + Loads[first], residualAboveS + ResidualsS[first]));

    /// <summary>For every subset of these classes, by its bits: the load and the residual work that it has in all.</summary>
    public (double[] Loads, double[] ResidualsS) SubsetSums(int[] classes)
    {
        (double[] loads, double[] residualsS) = (new double[1 << classes.Length], new double[1 << classes.Length]);
        for (int set = 1; set < loads.Length; set++)
        {
            (int each, int rest) = (classes[int.TrailingZeroCount(set)], set & (set - 1));
            (loads[set], residualsS[set]) = (loads[rest] + Loads[each], residualsS[rest] + ResidualsS[each]);
        }

        return (loads, residualsS);
    }
}
