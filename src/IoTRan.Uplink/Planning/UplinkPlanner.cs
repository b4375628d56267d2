using IoTRan.Uplink.Model;
using IoTRan.Uplink.Paper;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;
using IoTRan.Uplink.Subcarriers;

namespace IoTRan.Uplink.Planning;

/// <summary>Plans a feasible problem: first the subcarriers, then the orders.</summary>
public static class UplinkPlanner
{
    /// <summary>With the aggregators in this thread, where every task is complete as it is returned.</summary>
    public static UplinkPlan Plan(UplinkProblem problem, UplinkOptions options, CancellationToken cancellation = default)
    {
        async Task<UplinkPlan> PlanLocallyAsync()
        {
            var courier = new LocalCourier();
            AggregatorGroup group = await AggregatorGroup.EnrolAsync(problem, Guid.Empty, courier.SendAsync, cancellation);
            return await PlanAsync(group, options, cancellation);
        }

        return PlanLocallyAsync().GetAwaiter().GetResult();
    }

    public static async Task<UplinkPlan> PlanAsync(AggregatorGroup group, UplinkOptions options, CancellationToken cancellation)
    {
        UplinkProblem problem = group.Problem;
        bool hasChoice = problem.SpareSubcarriers() > 0;
        RequireWithinLimits(problem, options, hasChoice ? options.SubcarriersBy() : null);
        UplinkPlan? priced = !hasChoice ? null : options.SubcarriersBy() switch
        {
            SubcarrierMethod.Price => await PricedSubcarriers.RunAsync(group),
            SubcarrierMethod.Exact => await ExactSubcarriers.RunAsync(group),
            _ => null,
        };
        int[] counts = priced?.Subcarriers ?? await GreedySubcarriers.RunAsync(group);
        UplinkPlan plan = options.Method switch
        {
            UplinkMethod.Prices => priced ?? await new PriceProtocol(group).RunAsync(counts),
            UplinkMethod.Paper => await FractionProtocol.RunAsync(group, counts, options.MostIterations, options.IsUndamped),
            _ => SingleStage.Run(problem, counts, cancellation),
        };
        double? bound = priced?.LogUtility + priced?.SubcarrierGap;
        return plan with { SubcarrierGap = bound is null ? null : Math.Max(plan.Gap, bound.Value - plan.LogUtility) };
    }

    private static void RequireWithinLimits(UplinkProblem problem, UplinkOptions options, SubcarrierMethod? subcarriers)
    {
        int classes = problem.ToObjective().Active.Length;
        if (options.Method == UplinkMethod.Paper || subcarriers == SubcarrierMethod.Greedy)
        {
            IterativeOptimisation.RequireWithinLimit(classes, problem.Aggregators.Length);
        }

        if (options.Method == UplinkMethod.Sso)
        {
            SingleStage.RequireWithinLimit(classes, problem.Aggregators.Length);
        }

        if (subcarriers == SubcarrierMethod.Exact)
        {
            ExactSubcarriers.RequireWithinLimit(problem);
        }
    }
}
