using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Scheduling;

namespace IoTRan.Uplink;

/// <summary>Each node's mix of priority orders, which a <see cref="PlanScheduler{TPacket}"/> carries out.</summary>
public sealed class UplinkPlanResult
{
    internal UplinkPlanResult(UplinkProblem problem, UplinkPlan plan)
    {
        string[] ids = Array.ConvertAll(problem.Aggregators, each => each.Id);
        AggregatorOrders = ids.Zip<string, IReadOnlyList<OrderShare>>(plan.Aggregators).ToDictionary();
        Subcarriers = ids.Zip(plan.Subcarriers).ToDictionary();
        LatenciesS = problem.ToObjective().Active.ToDictionary(
            each => problem.Traffic.Classes[each].Name, each => plan.LatenciesS[each]);
        Plan = plan;
        Fault = PlanChecker.FaultOf(problem, plan);
    }

    /// <summary>The server's mix. An arriving packet interrupts one of a lower priority there.</summary>
    public IReadOnlyList<OrderShare> ServerOrders => Plan.Server;

    /// <summary>By aggregator, its mix. A packet on its link is never interrupted.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<OrderShare>> AggregatorOrders { get; }

    /// <summary>By aggregator, how many it gets. 0 for one with a fixed rate.</summary>
    public IReadOnlyDictionary<string, int> Subcarriers { get; }

    /// <summary>By class, the mean from end to end with Poisson arrivals. A class with no traffic is left out.</summary>
    public IReadOnlyDictionary<string, double> LatenciesS { get; }

    /// <summary>The weighted sum over the classes, which the plan makes as high as it can. It is at most 0.</summary>
    public double LogUtility => Plan.LogUtility;

    /// <summary>With these subcarriers, no mix of orders has a log utility that is higher by more than this.</summary>
    public double Gap => Plan.Gap;

    /// <summary>A checker found the mixes whole and the subcarriers enough, and came to the same utility by itself.</summary>
    public bool IsValid => Fault is null;

    public UplinkPlan Plan { get; }

    /// <summary>The first thing that the checker found wrong.</summary>
    public string? Fault { get; }
}
