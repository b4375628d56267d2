using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Grains.Stations;

/// <summary>What a station lets the coordinator and the counters know, a few times a second.</summary>
public sealed record StationSummary(
    string Id,
    int Number,
    long Term,
    long Revision,
    long? ReadyForChange,
    bool IsReporting,
    bool IsSettled,
    bool IsRecovering,
    int ChannelsHeld,
    int Demand,
    long Round,
    double ChangesPerSecond,
    long MessagesSent,
    long SkippedReports)
{
    /// <summary>Its changes of the last moments, oldest first.</summary>
    public ChannelEvent[] Recent { get; init; } = [];

    /// <summary>Orders one activation's summaries, which can overtake each other.</summary>
    public long Step { get; init; }

    /// <summary>The address of the silo that it runs on.</summary>
    public string Silo { get; init; } = "";

    /// <inheritdoc cref="Spectrum.Sensing.DiffusionSensor.EpochErrors"/>
    public float[]? EpochErrors { get; init; }

    /// <summary>Null in an exclusive network.</summary>
    public SharingFigures? Sharing { get; init; }

    /// <summary>It has reports to choose channels by, and not only reports of its devices.</summary>
    public bool IsMeasuring { get; init; }

    /// <summary>At some time since it started.</summary>
    public bool HasReported { get; init; }

    public int ChannelsConfirmed { get; init; }

    /// <summary>Its radio has yet to confirm an order.</summary>
    public bool IsUnconfirmed { get; init; }

    /// <summary>It would have other channels, were the network live.</summary>
    public bool IsHeldBack { get; init; }

    /// <inheritdoc cref="RadioUse.ForbiddenUnder"/>
    public ChannelSet Forbidden { get; init; } = ChannelSet.Empty;

    /// <summary>For channels, or for its radio to confirm.</summary>
    public bool IsWaiting => IsUnconfirmed || ChannelsHeld < ChannelsWanted;

    /// <summary>A station with no levels wants nothing, except in a shared network, where it stays on air.</summary>
    public int ChannelsWanted => IsMeasuring || Sharing is not null ? Demand : 0;
}
