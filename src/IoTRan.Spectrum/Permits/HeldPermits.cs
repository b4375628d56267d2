using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>The permits that a holder has from each of its arbiters, and which grants it may believe.</summary>
internal sealed class HeldPermits(StationTerm term, PermitRule waived)
{
    private readonly Dictionary<int, ArbiterPermit> _byArbiter = [];

    // For each channel asked for, the first request of the unbroken run that lists it.
    private readonly Dictionary<int, long> _askedSinceSeq = [];
    private long _newestSeq;
    private long _newestAdditionSeq;

    public ChannelSet Asked { get; private set; } = ChannelSet.Empty;

    public IReadOnlyCollection<int> Arbiters => _byArbiter.Keys;

    /// <summary>Whether every arbiter has answered the newest request.</summary>
    public bool IsAnswered => _byArbiter.Values.All(permit => permit.AnsweredSeq >= _newestSeq);

    /// <summary>Whether no arbiter's last answer was that of one which may only renew.</summary>
    public bool AreAllGranting => _byArbiter.Values.All(permit => permit.IsFullAnswer);

    /// <summary>Starts an arbiter from nothing: no answer to a request made before now counts.</summary>
    public void Open(int arbiter) => _byArbiter[arbiter] = new ArbiterPermit { AnsweredSeq = _newestSeq };

    public void Close(int arbiter) => _byArbiter.Remove(arbiter);

    /// <summary>Whether the arbiter has answered the newest request, and was free to grant all of it.</summary>
    public bool HasFullAnswer(int arbiter) => _byArbiter[arbiter] is { IsFullAnswer: true } permit && permit.AnsweredSeq >= _newestSeq;

    public ChannelSet From(int arbiter, long nowMs) => _byArbiter[arbiter].ChannelsAt(nowMs);

    /// <summary>The channels that all of these arbiters permit, and until when.</summary>
    public (ChannelSet Channels, long ExpiresAtMs) FromAll(IEnumerable<int> arbiters, long nowMs)
    {
        ChannelSet channels = Asked;
        long expiresAtMs = long.MaxValue;
        foreach (int arbiter in arbiters)
        {
            ArbiterPermit permit = _byArbiter[arbiter];
            channels = channels.Intersect(permit.ChannelsAt(nowMs));
            expiresAtMs = Math.Min(expiresAtMs, permit.ExpiresAtMs);
        }

        return (channels, expiresAtMs);
    }

    /// <summary>Records a request. What it leaves out is given back at once.</summary>
    public void NoteRequest(long seq, ChannelSet channels)
    {
        foreach (int added in channels.Except(Asked))
        {
            _askedSinceSeq[added] = _newestAdditionSeq = seq;
        }

        foreach (ArbiterPermit permit in _byArbiter.Values)
        {
            permit.Channels = permit.Channels.Intersect(channels);
        }

        Asked = channels;
        _newestSeq = seq;
    }

    /// <summary>Takes over the permits behind an earlier activation's decision.</summary>
    public void Inherit(IEnumerable<int> arbiters, ChannelSet channels, long expiresAtMs)
    {
        NoteRequest(_newestSeq, channels);
        foreach (int arbiter in arbiters)
        {
            _byArbiter[arbiter].Channels = channels;
            _byArbiter[arbiter].ExpiresAtMs = expiresAtMs;
        }
    }

    public bool TryAccept(int arbiter, PermitGrant grant, long nowMs)
    {
        long seq = grant.Request.Seq;
        if (grant.Request.Term != term.Number || !_byArbiter.TryGetValue(arbiter, out ArbiterPermit? permit) || seq <= permit.AnsweredSeq)
        {
            return false;
        }

        ChannelSet channels = grant.Channels.Intersect(Asked);
        if (seq < _newestAdditionSeq && waived != PermitRule.NoGrantFromBefore)
        {
            channels = ChannelSet.Of(channels.Where(channel => _askedSinceSeq[channel] <= seq));
        }

        // A restarted arbiter does not know who was given a channel while our permit had lapsed.
        permit.Channels = grant.RenewalOnly ? channels.Intersect(permit.ChannelsAt(nowMs)) : channels;
        permit.ExpiresAtMs = (waived == PermitRule.CountFromSending ? nowMs : grant.SentAtMs) + term.PermitMs;
        permit.AnsweredSeq = seq;
        permit.IsFullAnswer = !grant.RenewalOnly;
        return true;
    }

    private sealed class ArbiterPermit
    {
        public ChannelSet Channels { get; set; } = ChannelSet.Empty;

        public long ExpiresAtMs { get; set; }

        public long AnsweredSeq { get; set; }

        public bool IsFullAnswer { get; set; }

        public ChannelSet ChannelsAt(long nowMs) => nowMs < ExpiresAtMs ? Channels : ChannelSet.Empty;
    }
}
