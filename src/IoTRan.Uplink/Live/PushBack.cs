using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Live;

/// <summary>
/// How much of each class an aggregator's stations may admit. A packet that a full queue would drop is better not sent:
/// it costs its device energy, and collides with urgent ones on the air.
/// </summary>
public static class PushBack
{
    // Of a link's rate. What waits in its queue keeps it busy through the gaps.
    private const double Fill = 0.99;

    // Some must get through, or nobody could tell when the load has fallen.
    private const double LeastShare = 0.02;

    // Rounded, so that noise in the rates does not make new orders.
    private const int Digits = 2;

    public static bool PushesBack(this UplinkOutcome plan) =>
        Array.Exists(plan.Aggregators, node => node.Admitted is not null);

    /// <summary>The plan, with shares for each aggregator that is overloaded or feeds an overloaded server.</summary>
    /// <param name="plan">Any shares that it has are replaced.</param>
    /// <param name="problem">What it was made for.</param>
    /// <param name="isReporting">Nobody is barred for the last rates of an aggregator that may have stopped.</param>
    public static UplinkOutcome WithPushBack(
        this UplinkOutcome plan, UplinkProblem problem, Func<string, bool> isReporting)
    {
        Traffic traffic = problem.Traffic;
        int[] byUrgency = traffic.ByUrgency();
        double[] ServedPerS(double[] arrivalsPerS, double rateBps) =>
            new PriorityNode(traffic, arrivalsPerS, Fill * rateBps, IsPreemptive: false).ServedPerS(byUrgency);
        double[] PassedPerS(Aggregator each, NodePlan node) => node switch
        {
            _ when !isReporting(node.Id) => new double[traffic.Count],
            { Overload: null } => each.ArrivalsPerS,
            _ => ServedPerS(each.ArrivalsPerS, each.RateAt(node.Subcarriers ?? 0)),
        };

        double[][] passedPerS = [.. problem.Aggregators.Zip(plan.Aggregators, PassedPerS)];
        double[] barrablePerS = [.. traffic.Classes.Select((_, each) => passedPerS.Sum(perS => perS[each]))];
        double[] atServerPerS = [.. barrablePerS.Zip(problem.DirectPerS, (barrable, direct) => barrable + direct)];
        double[] donePerS = plan.Server.Overload is null ? atServerPerS : ServedPerS(atServerPerS, problem.ServerBps);

        // The most urgent class is never barred, since nothing would gain from that.
        double ShareOf(int aggregator, int each)
        {
            double passed = Share(passedPerS[aggregator][each], problem.Aggregators[aggregator].ArrivalsPerS[each]);
            double share = passed * Share(donePerS[each] - problem.DirectPerS[each], barrablePerS[each]);
            return each == byUrgency[0] ? 1 : Math.Max(LeastShare, Math.Round(share, Digits));
        }

        NodePlan Limited(NodePlan node, int aggregator)
        {
            double[] shares = [.. Enumerable.Range(0, traffic.Count).Select(each => ShareOf(aggregator, each))];
            return node with { Admitted = isReporting(node.Id) && shares.Min() < 1 ? shares : null };
        }

        return plan with { Aggregators = [.. plan.Aggregators.Select(Limited)] };
    }

    public static UplinkOutcome WithoutPushBack(this UplinkOutcome plan) => plan.PushesBack()
        ? plan with { Aggregators = Array.ConvertAll(plan.Aggregators, node => node with { Admitted = null }) }
        : plan;

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 1;
}
