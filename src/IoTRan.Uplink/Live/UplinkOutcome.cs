using System.Text.Json.Serialization;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Live;

/// <summary>One node's part of a plan.</summary>
/// <param name="Id">Empty for the server.</param>
/// <param name="Mix">Its place in the plan's mixes.</param>
/// <param name="Subcarriers">Null for a fixed rate.</param>
/// <param name="Overload">Why it cannot keep up, or null.</param>
public sealed record NodePlan(string Id, int Mix, int? Subcarriers = null, string? Overload = null)
{
    /// <summary>By class, the share of their packets that its stations' devices may send. Null is all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Admitted { get; init; }
}

/// <summary>
/// A plan as it is shown, stored and sent: by the nodes' ids, overloaded ones included, and with each mix once.
/// </summary>
public sealed record UplinkOutcome
{
    public const string ServerId = "";

    public required TrafficClass[] Classes { get; init; }

    public required OrderShare[][] Mixes { get; init; }

    public required NodePlan Server { get; init; }

    public required NodePlan[] Aggregators { get; init; }

    /// <summary>Null for a class with no traffic, infinite for one whose queue grows, and NaN where unknown.</summary>
    public required double?[] LatenciesS { get; init; }

    /// <summary>This and the gaps are null while any node is overloaded.</summary>
    public required double? LogUtility { get; init; }

    public required double? Gap { get; init; }

    public required double? SubcarrierGap { get; init; }

    public required double[] UtilityByRound { get; init; }

    /// <summary>One whole negotiation: enrols the aggregators, plans for those that can keep up, and checks the plan.</summary>
    /// <exception cref="InvalidOperationException">The checker has refused it.</exception>
    public static async Task<UplinkOutcome> NegotiateAsync(
        UplinkProblem known, UplinkOptions options, Guid negotiation, Courier courier, CancellationToken cancellation)
    {
        AggregatorGroup everyone = await AggregatorGroup.EnrolAsync(known, negotiation, courier, cancellation);
        var triage = Triage.Of(everyone.Problem);
        UplinkPlan plan = await UplinkPlanner.PlanAsync(everyone.For(triage.Feasible), options, cancellation);
        return PlanChecker.FaultOf(triage.Feasible, plan) is { } fault
            ? throw new InvalidOperationException($"The checker refused a plan: {fault}.")
            : Of(everyone.Problem, triage, plan);
    }

    public static UplinkOutcome Of(UplinkProblem problem, Triage triage, UplinkPlan plan)
    {
        OrderShare[] fallback = Model.Mixes.Only(problem.Traffic.ByUrgency());
        var mixes = new OrderedDictionary<OrderShare[], int>();
        int NumberOf(OrderShare[] mix) => mixes.TryAdd(mix, mixes.Count) ? mixes.Count - 1 : mixes[mix];
        NodePlan PlanOf(Aggregator each, OrderShare[] mix, int subcarriers, string? overload) =>
            new(each.Id, NumberOf(mix), each.SubcarrierBps is null ? null : subcarriers, overload);

        Dictionary<string, NodePlan> byId = triage.Feasible.Aggregators
            .Select((each, index) => PlanOf(each, plan.Aggregators[index], plan.Subcarriers[index], overload: null))
            .Concat(triage.Overloaded.Select(each => PlanOf(each.Aggregator, fallback, each.Subcarriers, each.Reason)))
            .ToDictionary(node => node.Id);
        bool keepsUp = triage.ServerOverload is null;
        var server = new NodePlan(ServerId, NumberOf(keepsUp ? plan.Server : fallback), Overload: triage.ServerOverload);
        double[] totalsPerS = triage.Feasible.TotalsPerS();
        var outcome = new UplinkOutcome
        {
            Classes = problem.Traffic.Classes,
            Mixes = [.. mixes.Keys],
            Server = server,
            Aggregators = Array.ConvertAll(problem.Aggregators, each => byId[each.Id]),
            LatenciesS =
                [.. plan.LatenciesS.Select((latencyS, each) => totalsPerS[each] > 0 ? latencyS : (double?)null)],
            LogUtility = plan.LogUtility,
            Gap = plan.Gap,
            SubcarrierGap = plan.SubcarrierGap,
            UtilityByRound = plan.UtilityByRound,
        };

        // The planner's figures leave the overloaded queues out. The triage's reasons say more than the forecast's.
        return keepsUp && triage.Overloaded.Length == 0
            ? outcome
            : outcome.Under(problem) with { Server = server, Aggregators = outcome.Aggregators };
    }

    public bool HasOverload() =>
        Server.Overload is not null || Array.Exists(Aggregators, node => node.Overload is not null);

    public Dictionary<string, NodePlan> NodesById() => Aggregators.Append(Server).ToDictionary(node => node.Id);

    public IEnumerable<string> NodesChangedSince(UplinkOutcome? before) => NodesById().Keys.Except(NodesUnchangedSince(before));

    /// <summary>The nodes that have the same orders here as in another plan, and so need not be told them.</summary>
    public HashSet<string> NodesUnchangedSince(UplinkOutcome? before)
    {
        if (before is null || !before.Classes.Select(each => each.Name).SequenceEqual(Classes.Select(each => each.Name)))
        {
            return [];
        }

        Dictionary<string, NodePlan> old = before.NodesById();
        Dictionary<(int, int), bool> compared = [];
        bool AreAlike(int oldMix, int newMix) => compared.TryGetValue((oldMix, newMix), out bool known)
            ? known
            : compared[(oldMix, newMix)] = Model.Mixes.AreAlike(before.Mixes[oldMix], Mixes[newMix]);
        bool IsUnchanged(NodePlan node) => old.TryGetValue(node.Id, out NodePlan? was)
            && (was.Overload is null) == (node.Overload is null) && AreAlike(was.Mix, node.Mix)
            && was.Admitted.AsSpan().SequenceEqual(node.Admitted);
        return [.. NodesById().Values.Where(IsUnchanged).Select(node => node.Id)];
    }
}
