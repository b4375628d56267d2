using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Live;

/// <summary>
/// How much of each class an aggregator's stations may admit. A packet that a full queue would drop is better not sent:
/// it costs its device energy, and collides with urgent ones on the air.
/// </summary>
internal static class PushBack
{
    // Of a link's rate. What waits in its queue keeps it busy through the gaps.
    private const double Fill = 0.99;

    // Some must get through, or nobody could tell when the load has fallen.
    private const double LeastShare = 0.02;

    // Rounded, so that noise in the rates does not make new orders.
    private const int Digits = 2;

    /// <summary>The plan, with shares for each aggregator that is overloaded or feeds an overloaded server.</summary>
    public static UplinkOutcome WithPushBack(this UplinkOutcome plan, UplinkProblem problem)
    {
        Traffic traffic = problem.Traffic;
        double[] ServedPerS(double[] arrivalsPerS, double rateBps) =>
            new PriorityNode(traffic, arrivalsPerS, Fill * rateBps, IsPreemptive: false).ServedPerS(traffic.ByUrgency());
        double[][] passedPerS =
        [
            .. problem.Aggregators.Zip(plan.Aggregators, (each, node) => node.Overload is null
                ? each.ArrivalsPerS
                : ServedPerS(each.ArrivalsPerS, each.RateAt(node.Subcarriers ?? 0))),
        ];
        double[] atServerPerS = [.. problem.DirectPerS.Select((direct, each) => direct + passedPerS.Sum(perS => perS[each]))];
        double[] finishedPerS = plan.Server.Overload is null ? atServerPerS : ServedPerS(atServerPerS, problem.ServerBps);

        // The most urgent class is never barred, since nothing would gain from that.
        int mostUrgent = traffic.ByUrgency()[0];
        double ShareOf(int aggregator, int each)
        {
            double passed = Share(passedPerS[aggregator][each], problem.Aggregators[aggregator].ArrivalsPerS[each]);
            double share = passed * Share(finishedPerS[each], atServerPerS[each]);
            return each == mostUrgent ? 1 : Math.Max(LeastShare, Math.Round(share, Digits));
        }

        NodePlan Limited(NodePlan node, int aggregator)
        {
            double[] shares = [.. Enumerable.Range(0, traffic.Count).Select(each => ShareOf(aggregator, each))];
            return shares.Min() < 1 ? node with { Admitted = shares } : node;
        }

        return plan with { Aggregators = [.. plan.Aggregators.Select(Limited)] };
    }

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 1;
}
