using System.Runtime.InteropServices;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>The newest status of every station that this one conflicts with, and what follows from them.</summary>
internal sealed class LadderRivals
{
    private readonly LadderStatus[] _rivals;
    private readonly ChannelSet _closed;
    private readonly Dictionary<int, BidRank> _bestBids = [];

    public LadderRivals(int station, IEnumerable<LadderState> neighbours)
    {
        Dictionary<int, LadderStatus> newest = [];
        void Note(LadderStatus status)
        {
            ref LadderStatus? known = ref CollectionsMarshal.GetValueRefOrAddDefault(newest, status.Station, out _);
            known = known is null || status.Stamp.IsAfter(known.Stamp) ? status : known;
        }

        foreach (LadderState neighbour in neighbours)
        {
            Note(neighbour.Own);
            Array.ForEach(neighbour.Relayed, Note);
        }

        newest.Remove(station);
        _rivals = [.. newest.Values];
        _closed = ChannelSet.UnionOf([.. _rivals.Select(rival => rival.Held), .. _rivals.Select(rival => rival.InUse)]);
        Array.ForEach(_rivals, NoteBids);
        BidFor = ChannelSet.Of(_bestBids.Keys);
    }

    public int Count => _rivals.Length;

    private ChannelSet BidFor { get; }

    /// <summary>Those of the channels that no rival holds, uses or is bidding for.</summary>
    public ChannelSet OpenAmong(ChannelSet channels) => channels.Except(_closed).Except(BidFor);

    /// <summary>Those of the channels whose holders all have at least two more than the claimant.</summary>
    public ChannelSet ClaimableAmong(ChannelSet channels, int claimantChannels)
    {
        ChannelSet HeldBy(Func<LadderStatus, bool> test) => ChannelSet.UnionOf([.. _rivals.Where(test).Select(rival => rival.Held)]);
        bool IsRicher(LadderStatus rival) => rival.Held.Count >= claimantChannels + 2;

        return channels.Intersect(HeldBy(IsRicher)).Except(HeldBy(rival => !IsRicher(rival))).Except(BidFor);
    }

    public LadderStatus[] HoldersOf(int channel) =>
        _closed.Contains(channel) ? Array.FindAll(_rivals, rival => rival.Held.Contains(channel)) : [];

    public bool IsOutbid(int channel, BidRank rank) =>
        _bestBids.TryGetValue(channel, out BidRank best) && best.Order.CompareTo(rank.Order) < 0;

    /// <summary>The best bid for each of the channels that has one, best first.</summary>
    public IEnumerable<(int Channel, BidRank Rank)> BidsFor(ChannelSet channels) =>
        channels.Intersect(BidFor).Select(channel => (channel, Rank: _bestBids[channel])).OrderBy(bid => bid.Rank.Order);

    /// <summary>
    /// Two rivals can win one channel when their bids cross, or when a new station comes between them. The one whose radio is
    /// using it keeps it, or else the older station.
    /// </summary>
    public ChannelSet LostClashes(int station, ChannelSet held, ChannelSet inUse)
    {
        ChannelSet lost = ChannelSet.Empty;
        foreach (LadderStatus rival in _closed.Overlaps(held) ? _rivals.Where(rival => rival.Held.Overlaps(held)) : [])
        {
            bool Loses(int channel) => rival.InUse.Contains(channel) == inUse.Contains(channel)
                ? rival.Station < station
                : rival.InUse.Contains(channel);

            lost = lost.Union(ChannelSet.Of(held.Intersect(rival.Held).Where(Loses)));
        }

        return lost;
    }

    private void NoteBids(LadderStatus rival)
    {
        for (int index = 0; index < rival.Bids.Length; index++)
        {
            if (!IsOutbid(rival.Bids[index], rival.RankOf(index)))
            {
                _bestBids[rival.Bids[index]] = rival.RankOf(index);
            }
        }
    }
}
