using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Uplink;

/// <summary>Between the API's messages about the uplink and the model's types. Plans from files use them too.</summary>
public static class UplinkMessages
{
    public const int BitsPerByte = 8;
    private const double Rounding = 1e-6;

    public static UplinkProblem ToProblem(this UplinkSettings valid)
    {
        double[] ByClass(IReadOnlyDictionary<string, double> arrivals) =>
            [.. valid.Classes.Select(each => arrivals.GetValueOrDefault(each.Name))];
        static TrafficClass ToClass(UplinkClass each) =>
            new(each.Name, BitsPerByte * each.PacketBytes, each.A, each.B, each.HasBeta ? each.Beta : 1);
        Aggregator ToAggregator(UplinkAggregator each) => new(
            each.Id, ByClass(each.Arrivals), each.HasRateBps ? each.RateBps : null,
            each.HasSubcarrierBps ? each.SubcarrierBps : null);

        ServiceKind service = valid.Service == "deterministic" ? ServiceKind.Deterministic : ServiceKind.Exponential;
        return new UplinkProblem(
            new Traffic([.. valid.Classes.Select(ToClass)], service),
            valid.Server.RateBps,
            ByClass(valid.Server.Arrivals),
            [.. valid.Aggregators.Select(ToAggregator)],
            (int)valid.Subcarriers);
    }

    public static GetUplinkPlanResponse ToResponse(this UplinkOutcome plan, UplinkMethod method)
    {
        var response = new GetUplinkPlanResponse
        {
            Method = method.ToName(),
            Classes = { plan.ClassOutcomes() },
            Mixes = { plan.Mixes.Select(mix => new PriorityMix { Orders = { ToOrders(mix, plan.Classes) } }) },
            Server = ToMessage(plan.Server, plan.Classes),
            Aggregators = { plan.Aggregators.Select(node => ToMessage(node, plan.Classes)) },
            UtilityByRound = { plan.UtilityByRound },
        };
        if (plan.LogUtility is { } utility)
        {
            response.LogUtility = utility;
        }

        if (plan.Gap is { } gap)
        {
            response.Gap = gap;
        }

        if (plan.SubcarrierGap is { } subcarrierGap)
        {
            response.SubcarrierGap = subcarrierGap;
        }

        return response;
    }

    public static IEnumerable<UplinkClassOutcome> ClassOutcomes(this UplinkOutcome plan) =>
        plan.Classes.Zip(plan.LatenciesS, ToMessage);

    public static Measurement ToMeasurement(this Arrivals arrivals) => new(
        arrivals.PerSecond.ToDictionary(),
        arrivals.HasSubcarrierBps ? arrivals.SubcarrierBps : null,
        arrivals.HasRateBps ? arrivals.RateBps : null);

    /// <summary>What a node's arrivals leave out keeps its last value.</summary>
    public static Report Merge(Report older, Report newer)
    {
        if (newer.Arrivals is null)
        {
            return newer;
        }

        Report merged = older.Clone();
        merged.MergeFrom(newer);
        return merged;
    }

    /// <summary>A node that has been removed has no part, and so no priorities.</summary>
    public static UplinkOrders ToOrders(this Grant grant, string node, UplinkOutcome? plan, NodePlan? part)
    {
        var orders = new UplinkOrders
        {
            Aggregator = node,
            Version = (ulong)grant.Version,
            Orders = { part is null ? [] : ToOrders(plan!.Mixes[part.Mix], plan.Classes) },
            Overload = part?.Overload ?? "",
            Admitted = { BarredClasses(part, plan?.Classes ?? []) },
        };
        if (part?.Subcarriers is not null || grant.Held > 0)
        {
            orders.Subcarriers = (uint)grant.Granted;
        }

        return orders;
    }

    public static IEnumerable<PriorityOrder> ToOrders(OrderShare[] mix, TrafficClass[] classes) =>
        mix.Select(part =>
            new PriorityOrder { Order = { part.Order.Select(each => classes[each].Name) }, Share = part.Share });

    private static UplinkClassOutcome ToMessage(TrafficClass each, double? latencyS)
    {
        var outcome = new UplinkClassOutcome { Name = each.Name, NeedS = each.NeedS, State = StateOf(each, latencyS) };
        if (latencyS is { } known && double.IsFinite(known))
        {
            (outcome.LatencyS, outcome.Utility) = (known, Math.Exp(each.LogUtility(known) / each.Weight));
        }
        else if (latencyS is double.PositiveInfinity)
        {
            outcome.Utility = 0;
        }

        return outcome;
    }

    private static string StateOf(TrafficClass each, double? latencyS) => latencyS switch
    {
        null => "no_traffic",
        double.NaN => "unknown",
        double.PositiveInfinity => "overloaded",
        _ => latencyS > each.NeedS * (1 + Rounding) ? "late" : "in_time",
    };

    private static Dictionary<string, double> BarredClasses(NodePlan? node, TrafficClass[] classes) =>
        classes.Select(each => each.Name).Zip(node?.Admitted ?? []).Where(each => each.Second < 1).ToDictionary();

    private static UplinkNodePlan ToMessage(NodePlan node, TrafficClass[] classes)
    {
        var message = new UplinkNodePlan
        {
            Id = node.Id,
            Mix = (uint)node.Mix,
            Overload = node.Overload ?? "",
            Admitted = { BarredClasses(node, classes) },
        };
        if (node.Subcarriers is { } count)
        {
            message.Subcarriers = (uint)count;
        }

        return message;
    }
}
