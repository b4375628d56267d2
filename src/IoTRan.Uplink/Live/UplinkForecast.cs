using System.Numerics.Tensors;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Live;

/// <summary>What a plan's orders give at any rates, those that overload its nodes included.</summary>
public static class UplinkForecast
{
    /// <summary>The same orders, with the overloads and figures that follow from these rates. It has no gaps.</summary>
    public static UplinkOutcome Under(this UplinkOutcome plan, UplinkProblem problem)
    {
        UplinkOutcome unknown = plan with
        {
            LatenciesS = [.. plan.Classes.Select(_ => (double?)double.NaN)],
            LogUtility = null,
            Gap = null,
            SubcarrierGap = null,
            UtilityByRound = [],
        };
        return HasOrdersForAll(plan, problem) ? Forecast(unknown, problem) : unknown;
    }

    private static bool HasOrdersForAll(UplinkOutcome plan, UplinkProblem problem)
    {
        Dictionary<string, NodePlan> nodes = plan.NodesById();
        return plan.Classes.Select(each => each.Name).SequenceEqual(problem.Traffic.Classes.Select(each => each.Name))
            && problem.Aggregators.All(each => nodes.ContainsKey(each.Id));
    }

    private static UplinkOutcome Forecast(UplinkOutcome plan, UplinkProblem problem)
    {
        Traffic traffic = problem.Traffic;
        Dictionary<string, NodePlan> nodes = plan.NodesById();
        var backlogs = new double[traffic.Count];
        double[] atServerPerS = [.. problem.DirectPerS];
        foreach (Aggregator each in problem.Aggregators)
        {
            NodePlan node = nodes[each.Id];
            int count = node.Subcarriers ?? 0;
            var queue = new PriorityNode(traffic, each.ArrivalsPerS, each.RateAt(count), IsPreemptive: false);
            (double[] hereS, double[] servedPerS) = queue.Under(plan.Mixes[node.Mix]);
            TensorPrimitives.MultiplyAdd<double>(hereS, each.ArrivalsPerS, backlogs, backlogs);
            TensorPrimitives.Add<double>(atServerPerS, servedPerS, atServerPerS);
            string? overload = each.SubcarrierBps is null
                ? Feasibility.OfFixedLink(traffic, each)
                : Feasibility.OfCount(traffic, each, count);
            nodes[each.Id] = node with { Overload = overload };
        }

        Objective objective = problem.ToObjective();
        double[] latenciesS = objective.PerPacket(backlogs);
        var server = new PriorityNode(traffic, atServerPerS, problem.ServerBps, IsPreemptive: true);
        TensorPrimitives.Add<double>(latenciesS, server.Under(plan.Mixes[plan.Server.Mix]).LatenciesS, latenciesS);
        string? serverOverload = Feasibility.OfServer(problem with { DirectPerS = atServerPerS, Aggregators = [] });
        return plan with
        {
            Classes = traffic.Classes,
            Server = plan.Server with { Overload = serverOverload },
            Aggregators = Array.ConvertAll(plan.Aggregators, node => nodes[node.Id]),
            LatenciesS =
                [.. latenciesS.Select((value, each) => objective.TotalsPerS[each] > 0 ? value : (double?)null)],
            LogUtility = Array.TrueForAll(latenciesS, double.IsFinite) ? objective.LogUtility(latenciesS) : null,
        };
    }
}
