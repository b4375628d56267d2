namespace IoTRan.Emulator.Uplink;

/// <summary>What the world measured of the packets that go through aggregators.</summary>
/// <param name="Offered">Those that arose.</param>
/// <param name="Delivered">Those of them that the server finished.</param>
/// <param name="Queued">Those that are still on their way. The rest met a full queue.</param>
/// <param name="LogUtility">Of the mean latencies. Null if a class has had packets, but none delivered.</param>
/// <param name="LatencyS">Each class's mean, from end to end.</param>
/// <param name="Oversubscribed">Times that the subcarriers in use came to more than there are, in the warm-up too.</param>
public sealed record UplinkScore(
    long Offered, long Delivered, long Queued, double? LogUtility, IReadOnlyDictionary<string, double?> LatencyS,
    long Oversubscribed)
{
    /// <summary>The share that met a full queue.</summary>
    public double? Dropped() => Offered > 0 ? (double)(Offered - Delivered - Queued) / Offered : null;
}
