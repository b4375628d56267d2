using IoTRan.Radio;

namespace IoTRan.Spectrum.Stations;

/// <summary>What a station of an exclusive network stores, since no radio could tell its successor.</summary>
/// <param name="Number">The station's, since a removed station's id can come back as another station.</param>
/// <param name="Plan">The channels that all this is about.</param>
/// <param name="Frozen">Its channels when the network was frozen. Null in any other mode.</param>
/// <param name="Busy">Those whose hold-off has yet to begin.</param>
/// <param name="HeldOffUntilMs">By channel.</param>
public sealed record ChannelCheckpoint(
    int Number, BandPlan Plan, ChannelSet? Frozen, ChannelSet Busy, Dictionary<int, long> HeldOffUntilMs)
{
    public const int Format = 1;

    /// <summary>The same on a clock that is ahead by this much.</summary>
    public ChannelCheckpoint Shifted(long aheadMs) =>
        this with { HeldOffUntilMs = HeldOffUntilMs.ToDictionary(each => each.Key, each => each.Value + aheadMs) };
}
