using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Controls;

/// <summary>Why a station has a channel or lacks it. Where several hold, it is the first in this order.</summary>
public enum ChannelCause
{
    Held,

    /// <summary>In a shared network: it is the station's as soon as its radio is heard.</summary>
    Proposed,
    Blocked,
    NotAllowed,
    Drained,
    Reserved,

    /// <summary>The station is being added or removed, or the channels are being redefined.</summary>
    Changing,
    Busy,
    Stale,
    Unmeasured,

    /// <summary>It has been measured, and the sensing method has given no verdict yet.</summary>
    Undecided,
    HeldOff,

    /// <summary>Free, but too near the threshold or too lately busy to be steady.</summary>
    Marginal,
    PinnedNearby,

    /// <summary>A station cannot tell this by itself. It stands in for any of the causes below.</summary>
    HeldByNeighbour,
    Frozen,
    Advise,
    Recovering,
    AwaitingPermits,

    /// <summary>In a shared network: the search has it there, and its radio has not been told yet.</summary>
    MovePlanned,

    /// <summary>In a shared network: it would lose less there, but moved lately.</summary>
    MustStay,
    DemandMet,
    NotChosen,
}

/// <summary>What a station of a shared network would meet on a channel, and what it expects to lose where it is.</summary>
/// <param name="There">On the channel.</param>
/// <param name="PresentLoss">On its own channels, or on those proposed for it.</param>
/// <param name="StayLeftMs">Until it may move again.</param>
/// <param name="IsPlaced">Its radio has said where it is, or has been told.</param>
public sealed record SharedAccount(ChannelProspect There, double PresentLoss, long StayLeftMs, bool IsPlaced);

/// <summary>What one station knows about one channel.</summary>
/// <param name="Cause">Why it has the channel, or lacks it.</param>
/// <param name="LevelDbm">Null unless its own radio has a fresh level, and is calibrated.</param>
/// <param name="AgeMs">Of its radio's last sample, or null if there has been none.</param>
/// <param name="ThresholdDbm">The station's own.</param>
/// <param name="Held">How many channels it has.</param>
/// <param name="Demand">How many it wants.</param>
/// <param name="IsPinned">A pin on this channel stands at this station.</param>
public sealed record ChannelAccount(
    ChannelCause Cause, double? LevelDbm, long? AgeMs, double ThresholdDbm, int Held, int Demand, bool IsPinned)
{
    /// <summary>Null in an exclusive network.</summary>
    public SharedAccount? Shared { get; init; }

    /// <summary>Null unless its own radio has a fresh level.</summary>
    public ChannelReadings? Readings { get; init; }

    /// <summary>Its own readings would leave it free, but not those of the run that it lies in.</summary>
    public bool IsBusyByPooling { get; init; }

    /// <summary>The station has the channel, and its radio has said that it is on it.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>The station lacks the channel, and its radio is not known to be off it.</summary>
    public bool IsLeaving { get; init; }

    /// <summary>Null if the station's band plan has no such channel.</summary>
    public static ChannelAccount? Of(IStationNode node, int channel, long nowMs)
    {
        if (!node.Setup.Settings.Plan.Has(channel))
        {
            return null;
        }

        ChannelAccount account = node is SharingNode sharing
            ? OfShared(sharing, channel, nowMs)
            : OfExclusive((StationNode)node, channel, nowMs);
        RadioUse radio = node.RadioUseAt(nowMs);
        return account with
        {
            IsConfirmed = radio.Confirmed.Contains(channel),
            IsLeaving = !node.Held.Contains(channel) && radio.MayBeOn(channel),
        };
    }

    private static ChannelAccount OfShared(SharingNode node, int channel, long nowMs)
    {
        var there = ChannelProspect.Of(node, channel, nowMs);
        long stayLeftMs = node.Placement.StayLeftMs(node.MoveRules, nowMs);
        double presentLoss = node.Model.LossOn(node.Channels, asPlanned: false);
        bool isPinned = node.Setup.Controls.Pinned.Contains(channel);
        ChannelCause cause = Overruled(node, channel) ?? (node.Advised.Contains(channel), node.Setup.Controls.Mode) switch
        {
            (true, ControlMode.Frozen) => ChannelCause.Frozen,
            (true, ControlMode.Advise) => ChannelCause.Advise,
            (true, _) => ChannelCause.MovePlanned,
            _ when node.Channels.IsSubsetOf(node.Setup.Controls.Pinned) => ChannelCause.DemandMet,
            _ => stayLeftMs > 0 && there.ExpectedLoss < presentLoss ? ChannelCause.MustStay : ChannelCause.NotChosen,
        };
        cause = cause == ChannelCause.Held && !node.Placement.IsPlaced ? ChannelCause.Proposed : cause;
        return new ChannelAccount(
            cause, there.LevelDbm, there.AgeMs, node.Setup.Settings.ThresholdDbm, node.Held.Count, node.Demand, isPinned)
        {
            Shared = new SharedAccount(there, presentLoss, stayLeftMs, node.Placement.IsPlaced),
            Readings = node.Evidence.Scans.Channels[node.Band.PlaceOf(channel)]?.Readings(),
        };
    }

    private static ChannelAccount OfExclusive(StationNode node, int channel, long nowMs)
    {
        LevelEstimator levels = node.Sensor.Levels;
        var readings = ChannelReadings.Of(levels, channel, node.Setup.Settings.ThresholdDbm);
        return new ChannelAccount(
            Overruled(node, channel) ?? CauseOf(node, channel),
            readings is { IsAboveFloor: false } ? readings.MeanDb : null,
            nowMs - levels.MeasuredAtMs(channel),
            node.Setup.Settings.ThresholdDbm,
            node.Channels.Count,
            node.Demand,
            node.Setup.Controls.Pinned.Contains(channel))
        {
            Readings = readings,
            IsBusyByPooling = node.Sensor is LevelSensor sensor && sensor.IsBusyByPooling(channel),
        };
    }

    // The causes that no measurement changes.
    private static ChannelCause? Overruled(IStationNode node, int channel) => node.Setup switch
    {
        _ when node.Held.Contains(channel) => ChannelCause.Held,
        { Controls.Blocked: var blocked } when blocked.Contains(channel) => ChannelCause.Blocked,
        { Settings.Allowed: { } allowed } when !allowed.Contains(channel) => ChannelCause.NotAllowed,
        { Controls.IsDrained: true } => ChannelCause.Drained,
        { Settings.ReservedChannel: var reserved } when reserved == channel => ChannelCause.Reserved,
        { MayTransmit: false } => ChannelCause.Changing,
        _ => null,
    };

    private static ChannelCause CauseOf(StationNode node, int channel)
    {
        StationControls controls = node.Setup.Controls;
        return node switch
        {
            _ when !node.Available.Contains(channel) => WhyUnavailable(node.Sensor, channel),
            _ when controls.PinnedNearby.Contains(channel) => ChannelCause.PinnedNearby,
            _ when controls.Mode == ControlMode.Frozen => ChannelCause.Frozen,
            _ when controls.Mode == ControlMode.Advise => ChannelCause.Advise,
            { Term.IsRecovering: true } => ChannelCause.Recovering,
            _ when node.Advised.Contains(channel) => ChannelCause.AwaitingPermits,
            _ => node.Channels.Count >= node.Demand ? ChannelCause.DemandMet : ChannelCause.NotChosen,
        };
    }

    private static ChannelCause WhyUnavailable(ISensor sensor, int channel) => sensor.Verdicts switch
    {
        var verdicts when verdicts.Busy.Contains(channel) => ChannelCause.Busy,
        var verdicts when verdicts.Available.Contains(channel) => ChannelCause.HeldOff,
        var verdicts when verdicts.Free.Contains(channel) => ChannelCause.Marginal,
        _ when sensor.Levels.IsMeasured(channel) => ChannelCause.Undecided,
        _ => sensor.Levels.MeasuredAtMs(channel) is null ? ChannelCause.Unmeasured : ChannelCause.Stale,
    };
}
