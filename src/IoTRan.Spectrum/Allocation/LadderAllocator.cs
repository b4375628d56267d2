using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Ladder allocation. A station bids, waits until every neighbour has relayed the bid, takes what no rival bid better for, and
/// waits again until that is relayed. In lockstep those are the four rounds of a phase; live, each station keeps its own pace.
/// </summary>
/// <param name="station">This station's number.</param>
/// <param name="nextStamp">Gives ever later stamps.</param>
/// <param name="allowClaims">Whether a station with no open channel left may take one from richer rivals.</param>
internal sealed class LadderAllocator(int station, Func<Stamp> nextStamp, bool allowClaims = true) : IAllocator
{
    // A holder whose silo is down never answers a claim, and other channels may have opened meanwhile.
    private const int LongestClaimMs = 1000;

    private readonly Dictionary<int, string> _whyDropped = [];
    private readonly QuietFirst _quietFirst = new(station);
    private LadderStatus _own = new(station, default, ChannelSet.Empty, ChannelSet.Empty, [], 0);
    private LadderRivals _rivals = new(station, []);
    private LadderStatus[] _relayed = [];
    private LadderState? _state;
    private AllocationInput? _lastInput;
    private Stamp? _awaited;
    private long _bidAtMs;

    // How many of the bids are beyond the demand, to take the place of noisy channels.
    private int _trades;

    public ChannelSet Wanted => _own.Held;

    public AllocationState State => _state ??= new LadderState(_own, _relayed);

    public bool IsSettled { get; private set; }

    public void Adopt(ChannelSet channels) => Announce(channels, bids: []);

    public string WhyDropped(int channel) => _whyDropped.GetValueOrDefault(channel, "no longer wanted");

    public void Step(AllocationInput input, long nowMs)
    {
        // Rewards count only when the station bids, so a change in them is no news.
        ReadOnlyMemory<float> rewards = input.Rewards;
        input = input with { Rewards = default, RewardsVersion = 0 };
        if (IsSettled && input == _lastInput && !(input.MayTrade && _quietFirst.IsLookDue(nowMs)))
        {
            return;
        }

        if (!ReferenceEquals(input.Neighbours, _lastInput?.Neighbours))
        {
            Listen([.. input.Neighbours.OfType<LadderState>()]);
        }

        _lastInput = input;
        ChannelSet kept = Keep(input);
        if (_awaited is null || !kept.Equals(_own.Held))
        {
            Announce(kept, bids: []);
        }
        else if (IsRelayedByAll(input.Neighbours))
        {
            if (_own.Bids.Length > 0)
            {
                Resolve(input, nowMs);
            }
            else
            {
                Bid(input with { Rewards = rewards }, nowMs);
            }
        }
        else
        {
            IsSettled = false;
        }

        if (!input.InUse.Equals(_own.InUse))
        {
            Publish(_own with { InUse = input.InUse });
        }
    }

    private void Listen(LadderState[] neighbours)
    {
        _rivals = new LadderRivals(station, neighbours);
        LadderStatus[] relayed = [.. neighbours.Select(neighbour => neighbour.Own)];
        static (int, Stamp) Identity(LadderStatus status) => (status.Station, status.Stamp);

        if (!relayed.Select(Identity).SequenceEqual(_relayed.Select(Identity)))
        {
            _relayed = relayed;
            _state = null;
        }
    }

    private ChannelSet Keep(AllocationInput input)
    {
        ChannelSet held = _own.Held.Intersect(input.Keepable);
        held = Drop(held, _rivals.LostClashes(held, input.InUse), "went to a conflicting station");
        held = WithinDemand(held, input);
        foreach ((int channel, BidRank rank) in _rivals.BidsFor(held))
        {
            if (rank.CanClaimFrom(held.Count))
            {
                held = Drop(held, ChannelSet.Of(channel), "given to a station with fewer channels");
            }
        }

        return held;
    }

    private ChannelSet WithinDemand(ChannelSet held, AllocationInput input)
    {
        if (held.Count <= input.Demand)
        {
            return held;
        }

        IEnumerable<int> surplus = held
            .OrderBy(channel => input.Noise?.DbmOf(channel) ?? 0)
            .ThenBy(channel => (!input.InUse.Contains(channel), LadderBids.Preference(station, channel)))
            .Skip(input.Demand);
        string reason = _trades > 0 ? "traded for a quieter one" : $"above the demand of {input.Demand}";
        return Drop(held, ChannelSet.Of(surplus), reason);
    }

    private ChannelSet Drop(ChannelSet held, ChannelSet dropped, string reason)
    {
        foreach (int channel in dropped)
        {
            _whyDropped[channel] = reason;
        }

        return held.Except(dropped);
    }

    private bool IsRelayedByAll(IReadOnlyList<AllocationState?> neighbours) => neighbours.All(neighbour =>
        neighbour is LadderState ladder
        && Array.Exists(ladder.Relayed, status => status.Station == station && !_awaited!.Value.IsAfter(status.Stamp)));

    private void Bid(AllocationInput input, long nowMs)
    {
        int shortfall = input.Demand - _own.Held.Count;
        (IsSettled, _trades) = (true, 0);
        bool looksForTrades = input is { MayTrade: true, Noise: { } map } && _quietFirst.TryLook(_own.Held, map, nowMs);
        if ((shortfall <= 0 && !looksForTrades) || input.Available.IsEmpty)
        {
            return;
        }

        ChannelSet candidates = input.Available.Except(_own.Held);
        int[] bids = input.Noise is { } noise
            ? _quietFirst.Bids(_rivals.OpenAmong(candidates), _own.Held, shortfall, noise, input.MayTrade)
            : LadderBids.ForOpenChannels(station, _rivals.OpenAmong(candidates), shortfall, input.RewardOf);
        _trades = Math.Max(0, bids.Length - shortfall);
        bool isClaiming = bids.Length == 0 && shortfall > 0 && allowClaims;
        if (isClaiming)
        {
            bids = LadderBids.Claims(_own with { IsClaiming = true }, candidates, shortfall, _rivals);
        }

        if (bids.Length > 0)
        {
            _bidAtMs = nowMs;
            Announce(_own.Held, bids, isClaiming);
        }
    }

    // The bids stay up until the last claim is answered, which keeps the claimed channels from everyone else.
    private void Resolve(AllocationInput input, long nowMs)
    {
        List<int> won = [];
        int mostHeld = input.Demand + (input.MayTrade ? _trades : 0);
        for (int index = 0; index < _own.Bids.Length; index++)
        {
            int channel = _own.Bids[index];
            BidRank rank = _own.RankOf(index);
            if (rank.Rung > mostHeld || !input.Available.Contains(channel) || _rivals.IsOutbid(channel, rank))
            {
                continue;
            }

            LadderStatus[] holders = _rivals.HoldersOf(channel);
            if (holders.Length == 0)
            {
                won.Add(channel);
            }
            else if (nowMs - _bidAtMs < LongestClaimMs && holders.All(holder => rank.CanClaimFrom(holder.Held.Count)))
            {
                return;
            }
        }

        Announce(WithinDemand(_own.Held.Union(ChannelSet.Of(won)), input), bids: []);
    }

    private void Announce(ChannelSet held, int[] bids, bool isClaiming = false)
    {
        Publish(_own with { Held = held, Bids = bids, IsClaiming = isClaiming, Rivals = _rivals.Count });
        _awaited = _own.Stamp;
        IsSettled = false;
    }

    private void Publish(LadderStatus status)
    {
        _own = status with { Stamp = nextStamp() };
        _state = null;
    }
}
