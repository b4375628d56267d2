using System.Runtime.CompilerServices;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Prices;

/// <summary>The priority orders with the least sum of price times latency.</summary>
internal sealed class CheapestOrders(Objective objective, QueueNode server)
{
    /// <summary>The exact order for a server with packets of fixed size takes a step for each subset of the classes.</summary>
    public const int MostExactClasses = 16;

    private const double Rounding = 1e-12;

    private double[]? _lastLatenciesS;

    private bool FollowsIndex => objective.Traffic.Service == ServiceKind.Exponential;

    private bool IsExact => FollowsIndex || objective.Active.Length <= MostExactClasses;

    /// <summary>The c-mu rule: by price per bit offered. A link's rate cancels, so this is best at every aggregator.</summary>
    public static int[] ByIndex(Objective objective, double[] prices) => objective.Completed(objective.Active
        .OrderByDescending(each => prices[each] / (objective.TotalsPerS[each] * objective.Traffic.Classes[each].PacketBits)));

    public int[] AtServer(double[] prices) =>
        FollowsIndex ? ByIndex(objective, prices) : IsExact ? BySubsets(prices) : ByMoves(ByIndex(objective, prices), prices);

    /// <summary>By how much the best order at the server could be cheaper than that of <see cref="AtServer"/>.</summary>
    public double OrderGap(int[] order, double[] prices) =>
        IsExact ? 0 : Math.Max(0, server.Cost(order, prices) - LeastWaitingCost(prices) - LeastServiceCost(prices));

    // The cheapest order of a set ends in some class, and before it comes the cheapest order of the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BySubsets(double[] prices)
    {
        int[] active = objective.Active;
        double[] latenciesS = _lastLatenciesS ??= LastLatenciesS();
        double[] activePrices = Array.ConvertAll(active, each => prices[each]);
        var costs = new double[1 << active.Length];
        var lastPlaces = new byte[costs.Length];
        for (int set = 1, entry = 0; set < costs.Length; set++)
        {
            (double least, int last) = (double.PositiveInfinity, 0);
            for (int members = set; members > 0; members &= members - 1)
            {
                int place = int.TrailingZeroCount(members);
                double cost = costs[set ^ (1 << place)] + (activePrices[place] * latenciesS[entry++]);
                if (cost <= least)
                {
                    (least, last) = (cost, place);
                }
            }

            (costs[set], lastPlaces[set]) = (least, (byte)last);
        }

        var order = new Stack<int>();
        for (int set = costs.Length - 1; set > 0; set ^= 1 << lastPlaces[set])
        {
            order.Push(active[lastPlaces[set]]);
        }

        return objective.Completed(order);
    }

    // For each set in turn, each member's latency when it goes last. Prices do not change these, so all rounds share them.
    private double[] LastLatenciesS()
    {
        int[] active = objective.Active;
        (double[] loads, double[] residualsS) = server.SubsetSums(active);
        var latenciesS = new double[active.Length * loads.Length / 2];
        for (int set = 1, entry = 0; set < loads.Length; set++)
        {
            for (int members = set; members > 0; members &= members - 1)
            {
                int place = int.TrailingZeroCount(members);
                int rest = set ^ (1 << place);
                latenciesS[entry++] = server.LatencyS(active[place], loads[rest], residualsS[rest]);
            }
        }

        return latenciesS;
    }

    // Moves one class to another place for as long as that helps.
    private int[] ByMoves(int[] order, double[] prices)
    {
        int count = objective.Active.Length;
        double cost = server.Cost(order, prices);
        var trial = new int[order.Length];
        double[]? changes = null;
        for (int move = 0, sinceGain = 0; sinceGain < count * count; move = (move + 1) % (count * count), sinceGain++)
        {
            (int source, int target) = Math.DivRem(move, count);
            changes = target == 0 || changes is null ? ChangesByMoving(source, order, prices) : changes;
            if (changes[target] > Rounding * cost)
            {
                continue;
            }

            order.CopyTo(trial, 0);
            (int from, int to) = source < target ? (source + 1, source) : (target, target + 1);
            Array.Copy(order, from, trial, to, Math.Abs(target - source));
            trial[target] = order[source];
            if (server.Cost(trial, prices) is var trialCost && trialCost < cost * (1 - 1e-15))
            {
                (order, trial, cost, sinceGain, changes) = (trial, order, trialCost, 0, null);
            }
        }

        return order;
    }

    // By the place that it goes to. Each place further passes one more class, so all of them cost no more than one whole order.
    private double[] ChangesByMoving(int source, int[] order, double[] prices)
    {
        var changes = new double[objective.Active.Length];
        (int mover, double load, double residualS) = (order[source], 0, 0);
        for (int place = 0; place < changes.Length - 1; place++)
        {
            int other = order[place < source ? place : place + 1];
            changes[place + 1] = changes[place]
                + server.PairCost(other, mover, load, residualS, prices) - server.PairCost(mover, other, load, residualS, prices);
            (load, residualS) = (load + server.Loads[other], residualS + server.ResidualsS[other]);
        }

        double staying = changes[source];
        for (int place = 0; place < changes.Length; place++)
        {
            changes[place] -= staying;
        }

        return changes;
    }

    // The cost splits in two parts, each of which has a bound that an index rule minimises.
    private double LeastWaitingCost(double[] prices)
    {
        (double cost, double free, double residualS) = (0, 1, 0);
        foreach (int each in objective.Active.OrderByDescending(each => prices[each] / server.Loads[each]))
        {
            // The rise in residual over free time, per load, written so that a tiny load does not cancel.
            double freeAfter = free - server.Loads[each];
            double ownS = server.ResidualsS[each] / server.Loads[each] / freeAfter;
            cost += prices[each] * (ownS + (residualS / (free * freeAfter)));
            (free, residualS) = (freeAfter, residualS + server.ResidualsS[each]);
        }

        return cost;
    }

    private double LeastServiceCost(double[] prices)
    {
        double idle = 1 - server.Loads.Sum();
        double Index(int each)
        {
            double lastShare = server.Loads[each] / (idle + server.Loads[each]);
            return prices[each] * server.ServiceS[each] * lastShare / (-2 * server.Loads[each] * Log1Minus(lastShare));
        }

        (double cost, double free) = (0, 1);
        foreach (int each in objective.Active.OrderByDescending(Index))
        {
            cost -= Index(each) * Log1Minus(server.Loads[each] / free);
            free -= server.Loads[each];
        }

        return cost;
    }

    private static double Log1Minus(double share) => MathNet.Numerics.SpecialFunctions.Log1p(-share);
}
