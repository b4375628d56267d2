using System.Text.Json.Serialization;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Uplink;

namespace IoTRan.Emulator.Scoring;

/// <summary>What the world measured of one contender. A block is one channel at one station; null is "does not exist".</summary>
public sealed record Scoreboard(int Stations)
{
    public double? RoundsPerSecond { get; init; }

    /// <summary>The share of truly free blocks that were declared free.</summary>
    public double? Utilisation { get; init; }

    /// <summary>The share of truly busy blocks that were declared free.</summary>
    public double? Misdetection { get; init; }

    /// <summary>The overlaps, if the network is exclusive: each is then a broken promise. Otherwise 0.</summary>
    public long Conflicts { get; init; }

    /// <summary>Times that a radio gained a channel which a conflicting one held, in the warm-up too.</summary>
    public long Overlaps { get; init; }

    /// <summary>Stations that ended with demand and a truly free channel that is not reserved, yet held none.</summary>
    public int? Starved { get; init; }

    /// <summary>From sending the report that makes a held channel busy to receiving the decision without it.</summary>
    public Latencies VacateMs { get; init; }

    /// <summary>By all stations together, in a mean round.</summary>
    public double? ChannelsHeld { get; init; }

    /// <summary>The share of held blocks that were truly busy.</summary>
    public double? HeldBusy { get; init; }

    /// <summary>With the warm-up.</summary>
    public long Rounds { get; init; }

    /// <summary>The first rounds, which the figures leave out.</summary>
    public long WarmUpRounds { get; init; }

    /// <summary>Packets that devices of all kinds had to send. Null in a world without devices.</summary>
    public long? Offered { get; init; }

    /// <summary>Those of them that the server finished in time, or with no uplink that a station decoded.</summary>
    public long? Delivered { get; init; }

    /// <summary>Those that still wait at their device or in the uplink.</summary>
    public long? Queued { get; init; }

    /// <inheritdoc cref="PacketTally.Lost"/>
    public double? Lost { get; init; }

    /// <inheritdoc cref="PacketTally.LostByClass"/>
    public IReadOnlyDictionary<string, double>? LostByClass { get; init; }

    /// <summary>Each class's mean, from the device to the server.</summary>
    public IReadOnlyDictionary<string, double?>? LatencyS => Uplink?.LatencyS;

    /// <summary>Of those latencies.</summary>
    public double? LogUtility => Uplink?.LogUtility;

    /// <inheritdoc cref="PacketTally.WorstStationShare"/>
    public double? WorstStationShare { get; init; }

    /// <inheritdoc cref="PacketTally.IncumbentInrDb"/>
    public double? IncumbentInrDb { get; init; }

    /// <inheritdoc cref="PacketTally.HarmfulShare"/>
    public double? HarmfulShare { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PeriodicScore? Periodic { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AccessScore? Access { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public UplinkScore? Uplink { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DownlinkScore? Downlink { get; init; }
}
