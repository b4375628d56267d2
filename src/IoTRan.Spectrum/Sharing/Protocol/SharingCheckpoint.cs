using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What a station stores, so that a restart is no news and moves nobody. Times are since 1970.</summary>
/// <param name="Number">The station's, since a removed station's id can come back as another station.</param>
/// <param name="Plan">The channels that all this is about.</param>
/// <param name="Placement">A move is stored before the radio hears of it.</param>
/// <param name="Planned">Differs from the placement during a search, and while the network is not live.</param>
/// <param name="Rules">Those under which it was planned.</param>
/// <param name="Evidence">From its radio.</param>
/// <param name="Peers">Its neighbours' ids.</param>
/// <param name="IsUnfinished">A search was under way, or the station had to sit one out.</param>
public sealed record SharingCheckpoint(
    int Number, BandPlan Plan, Placement Placement, ChannelSet Planned, ChannelRules Rules, StationEvidence Evidence,
    string[] Peers, bool IsUnfinished)
{
    public const int Format = 1;
}
