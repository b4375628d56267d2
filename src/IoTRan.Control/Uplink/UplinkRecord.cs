using IoTRan.Uplink.Live;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Uplink;

/// <summary>All that is stored of an uplink.</summary>
/// <param name="Plan">Null before the first.</param>
/// <param name="Measured">By node: its last rates.</param>
/// <param name="Grants">By node: what it has been told.</param>
/// <param name="LastVersion">Of any node's orders.</param>
internal sealed record UplinkRecord(
    UplinkOutcome? Plan, Dictionary<string, Measurement> Measured, Dictionary<string, Grant> Grants, long LastVersion)
{
    public static UplinkRecord None { get; } = new(Plan: null, [], [], LastVersion: 0);

    /// <summary>The last doubt about the store that the ledger has come through, or -1 while it is in doubt.</summary>
    public long ClearedDoubtUnixMs { get; init; }
}
