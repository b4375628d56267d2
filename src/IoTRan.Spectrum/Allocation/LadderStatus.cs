using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Where one station stands on the ladder.</summary>
/// <param name="Station">Its number.</param>
/// <param name="Stamp">Orders its statuses, which reach a rival by several routes.</param>
/// <param name="Held">The channels that it has won.</param>
/// <param name="InUse">The channels that its radio may be using. Nobody bids for one until it has really been left.</param>
/// <param name="Bids">The channels that it is asking for, most wanted first.</param>
/// <param name="Rivals">How many stations it conflicts with.</param>
public sealed record LadderStatus(int Station, Stamp Stamp, ChannelSet Held, ChannelSet InUse, int[] Bids, int Rivals)
{
    /// <summary>
    /// Whether the bids are for rivals' channels, as none was open. Any other bid for a held channel is a mistake, such as is
    /// made while its holder restarts, and no reason to give way.
    /// </summary>
    public bool IsClaiming { get; init; }

    public BidRank RankOf(int bidIndex) => new(Rung: Held.Count + bidIndex + 1, Rivals, Station, IsClaiming);
}

/// <summary>Of two bids for a channel the smaller rank wins: the poorer station, then the one that blocks fewer others.</summary>
/// <param name="Rung">How many channels the bidder has if this bid and all its earlier ones win.</param>
/// <param name="Rivals">How many stations the bidder conflicts with.</param>
/// <param name="Station">The bidder's number.</param>
/// <param name="IsClaim">Whether it asks the channel's holders to give way.</param>
public readonly record struct BidRank(int Rung, int Rivals, int Station, bool IsClaim)
{
    public (int, int, int) Order => (Rung, Rivals, Station);

    /// <summary>A holder gives way only if it is then no poorer than the bidder, which is why claims come to an end.</summary>
    public bool CanClaimFrom(int holderChannels) => IsClaim && holderChannels > Rung;
}
