using IoTRan.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Grains.Uplink;

/// <summary>One stream's word about one node.</summary>
/// <param name="Node">An aggregator's id, or <see cref="UplinkOutcome.ServerId"/>.</param>
/// <param name="HasReported">It has sent a measurement since the last note.</param>
/// <param name="Confirmed">The orders that it has in force, if it has just said so.</param>
/// <param name="IsLeaving">It has stopped.</param>
internal sealed record NodeNote(string Node, bool HasReported = false, Confirmed? Confirmed = null, bool IsLeaving = false);

internal sealed record Confirmed(long Version, int Subcarriers);

/// <summary>One node's orders. A node that has been removed has no mix.</summary>
internal sealed record NodeOrders(string Node, long Version, int? Subcarriers, int? Mix, string? Overload);

/// <param name="Revision">Changes whenever the rest may have.</param>
/// <param name="Settled">Nothing more will follow from the reports up to this count.</param>
/// <param name="Classes">What the orders' numbers stand for.</param>
/// <param name="Mixes">Those that the orders name, by their number.</param>
/// <param name="Nodes">The orders of the nodes that were last sent another version.</param>
internal sealed record UplinkNews(
    long Revision, ReportCount Settled, TrafficClass[] Classes, Dictionary<int, OrderShare[]> Mixes, NodeOrders[] Nodes);

/// <summary>What an operator sees. The plan is judged at the latest rates, and is null before the first.</summary>
internal sealed record UplinkStatus(UplinkOutcome? Plan, bool IsSettled, string? Fault, string[] Silent, string[] Pinned)
{
    /// <summary>The settings have changed, and the plan for them is on its way.</summary>
    public bool IsOnOldSettings { get; init; }

    /// <summary>What would change, were the network live.</summary>
    public UplinkAdvice Advice { get; init; } = UplinkAdvice.None;

    /// <summary>The nodes whose agents have confirmed their part of the plan.</summary>
    public string[] Confirmed { get; init; } = [];

    public UplinkHealth ToHealth()
    {
        int overloaded = Plan?.Aggregators.Append(Plan.Server).Count(node => node.Overload is not null) ?? 0;
        return new UplinkHealth(IsSettled && !IsOnOldSettings, Advice.Nodes.Length > 0, overloaded, Fault);
    }
}

/// <summary>The uplink's part in a network's status, without the plan, which can be large.</summary>
internal sealed record UplinkHealth(bool IsSettled, bool IsHeldBack, int OverloadedNodes, string? Fault);

/// <summary>All that is stored of an uplink.</summary>
/// <param name="Plan">Null before the first.</param>
/// <param name="Measured">By node: what it last said that called for a plan.</param>
/// <param name="Grants">By node: what it has been told.</param>
/// <param name="LastVersion">Of any node's orders.</param>
internal sealed record UplinkRecord(
    UplinkOutcome? Plan, Dictionary<string, Measurement> Measured, Dictionary<string, Grant> Grants, long LastVersion)
{
    public const int Format = 1;

    /// <summary>The last doubt about the store that the ledger has come through, or -1 while it is in doubt.</summary>
    public long ClearedDoubtUnixMs { get; init; }

    public static UplinkRecord None { get; } = new(Plan: null, [], [], LastVersion: 0);
}
