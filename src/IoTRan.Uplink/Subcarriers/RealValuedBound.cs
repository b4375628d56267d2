using IoTRan.Radio;
using IoTRan.Uplink.Mixing;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Prices;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>The log utility that could be had if subcarriers could be split. No whole counts reach more.</summary>
public static class RealValuedBound
{
    private const int MostAggregatorClasses = 1000;
    private const int Halvings = 50;

    // The logarithms of the least and the greatest saving that a subcarrier is taken to bring.
    private const double LogSavingRange = 300;

    public static double Of(UplinkProblem problem, CancellationToken cancellation = default)
    {
        if (problem.Bidders().Length * problem.Traffic.Count > MostAggregatorClasses)
        {
            throw new BadInputException(
                $"The real-valued bound takes aggregators times classes up to {MostAggregatorClasses}. "
                + "The method prices gives a bound of its own, as subcarrier_gap.");
        }

        Objective objective = problem.ToObjective();
        QueueNode server = problem.ServerNode();
        var orders = new CheapestOrders(objective, server);
        var search = new ColumnSearch<double[]>(objective);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] prices = search.Prices;
            (int[] order, int[] serverOrder) = (CheapestOrders.ByIndex(objective, prices), orders.AtServer(prices));
            double[] counts = CheapestCounts(problem, order, objective.PerPacket(prices));
            double[] latenciesS =
                problem.LatenciesS(Mixes.Only(serverOrder), node => (counts[node], Mixes.Only(order)));
            if (!search.Offer(counts, latenciesS))
            {
                return search.LogUtility + search.Gap + orders.OrderGap(serverOrder, prices);
            }
        }
    }

    // Costs are convex, so they are least where a little more saves the same at every aggregator.
    private static double[] CheapestCounts(UplinkProblem problem, int[] order, double[] backlogPrices)
    {
        double CountAt(Aggregator each, double saving) => !each.Bids
            ? each.PinnedSubcarriers ?? 0
            : Bisect(
                problem.Traffic.OfferedBps(each.ArrivalsPerS) / each.SubcarrierBps!.Value,
                problem.Subcarriers,
                count => SavingOfMore(problem.Traffic, each, count, order, backlogPrices) < saving);
        double[] CountsAt(double logSaving) => Array.ConvertAll(problem.Aggregators, each => CountAt(each, Math.Exp(logSaving)));

        return CountsAt(Bisect(-LogSavingRange, LogSavingRange, logSaving => CountsAt(logSaving).Sum() <= problem.Subcarriers));
    }

    /// <summary>Minus the slope of the cost in the number of subcarriers.</summary>
    private static double SavingOfMore(Traffic traffic, Aggregator aggregator, double count, int[] order, double[] backlogPrices)
    {
        QueueNode queue = aggregator.NodeAt(traffic, count);
        (double saving, double free) = (0, 1);
        foreach (int each in order)
        {
            double waitingS = queue.LatencyS(each, 1 - free, residualAboveS: 0) - queue.ServiceS[each];
            double freeAfter = free - queue.Loads[each];
            double elasticityS = queue.ServiceS[each] + (waitingS * ((1 / free) + (1 / freeAfter)));
            saving += backlogPrices[each] * aggregator.ArrivalsPerS[each] * elasticityS / count;
            free = freeAfter;
        }

        return free > 0 ? saving : double.PositiveInfinity;
    }

    /// <summary>The least value that is enough.</summary>
    private static double Bisect(double tooLittle, double enough, Func<double, bool> isEnough)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (tooLittle + enough) / 2;
            (tooLittle, enough) = isEnough(middle) ? (tooLittle, middle) : (middle, enough);
        }

        return enough;
    }
}
