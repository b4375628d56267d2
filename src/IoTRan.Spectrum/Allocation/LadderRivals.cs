using System.Runtime.InteropServices;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>The newest status of every station that this one conflicts with, and what follows from them.</summary>
internal sealed class LadderRivals(int station, LadderState[] neighbours)
{
    private const int UsualRivals = 59;

    public int Count => All.Length;

    // These wait until they are needed, as a station that holds nothing and awaits its neighbours needs none.
    private LadderStatus[] All => field ??= FindNewest();

    private ChannelSet Closed => field ??=
        ChannelSet.UnionOf([.. All.Select(rival => rival.Held), .. All.Select(rival => rival.InUse)]);

    private ChannelSet BidFor => field ??= ChannelSet.Of(All.SelectMany(rival => rival.Bids));

    /// <summary>Those of the channels that no rival holds, uses or is bidding for.</summary>
    public ChannelSet OpenAmong(ChannelSet channels) => channels.Except(Closed).Except(BidFor);

    /// <summary>Those of the channels whose holders all have at least two more than the claimant.</summary>
    public ChannelSet ClaimableAmong(ChannelSet channels, int claimantChannels)
    {
        ChannelSet HeldBy(Func<LadderStatus, bool> test) =>
            ChannelSet.UnionOf([.. All.Where(test).Select(rival => rival.Held)]);
        bool IsRicher(LadderStatus rival) => rival.Held.Count >= claimantChannels + 2;

        return channels.Intersect(HeldBy(IsRicher)).Except(HeldBy(rival => !IsRicher(rival))).Except(BidFor);
    }

    public LadderStatus[] HoldersOf(int channel) =>
        Closed.Contains(channel) ? Array.FindAll(All, rival => rival.Held.Contains(channel)) : [];

    public bool IsOutbid(int channel, BidRank rank) =>
        BidFor.Contains(channel) && BestBidFor(channel).Order.CompareTo(rank.Order) < 0;

    /// <summary>The best bid for each of the channels that has one, best first.</summary>
    public IEnumerable<(int Channel, BidRank Rank)> BidsFor(ChannelSet channels) => channels.IsEmpty
        ? []
        : channels.Intersect(BidFor).Select(channel => (channel, Rank: BestBidFor(channel))).OrderBy(bid => bid.Rank.Order);

    /// <summary>
    /// Two rivals can win one channel when their bids cross, or when a new station comes between them. The one whose radio is
    /// using it keeps it, or else the older station.
    /// </summary>
    public ChannelSet LostClashes(ChannelSet held, ChannelSet inUse)
    {
        ChannelSet lost = ChannelSet.Empty;
        foreach (LadderStatus rival in held.IsEmpty ? [] : All.Where(rival => rival.Held.Overlaps(held)))
        {
            bool Loses(int channel) => rival.InUse.Contains(channel) == inUse.Contains(channel)
                ? rival.Station < station
                : rival.InUse.Contains(channel);

            lost = lost.Union(ChannelSet.Of(held.Intersect(rival.Held).Where(Loses)));
        }

        return lost;
    }

    private LadderStatus[] FindNewest()
    {
        Dictionary<int, LadderStatus> newest = new(UsualRivals);
        void Note(LadderStatus status)
        {
            ref LadderStatus? known = ref CollectionsMarshal.GetValueRefOrAddDefault(newest, status.Station, out _);
            known = known is null || status.Stamp.IsAfter(known.Stamp) ? status : known;
        }

        foreach (LadderState neighbour in neighbours)
        {
            Note(neighbour.Own);
            foreach (LadderStatus relayed in neighbour.Relayed)
            {
                Note(relayed);
            }
        }

        newest.Remove(station);
        return [.. newest.Values];
    }

    private BidRank BestBidFor(int channel) => All
        .Where(rival => rival.Bids.Contains(channel))
        .Select(rival => rival.RankOf(Array.IndexOf(rival.Bids, channel)))
        .MinBy(rank => rank.Order);
}
