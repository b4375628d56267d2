using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>What one agent has been told, and so what its radio may still be using.</summary>
internal sealed class AgentState(string id, StationTerm term, PermitRule waived)
{
    private const int ResendAfterMs = 500;

    // A feed says that it is leaving just before its process ends, and until then its last line still counts.
    private const int LeavingMs = 2000;

    // The radio stops this share of a permit early, in case its clock runs slow.
    private const double ClockDrift = 0.005;

    // Every decision that the radio may be obeying: none of them has expired, and it has confirmed no later one.
    private readonly List<SentDecision> _outstanding = [];
    private readonly Dictionary<int, long> _measuredClockMs = [];
    private SentDecision _last = new(0, ChannelSet.Empty, 0);
    private long _sentAtMs;
    private long _confirmedSeq;
    private long _clockMs = long.MinValue;
    private long _clockArrivedAtMs;
    private bool _isHeardSinceSending;
    private bool _isOwedDecision = true;

    public string Id => id;

    public long HeardAtMs { get; private set; }

    public bool HasLeft { get; private set; }

    public ChannelSet InUse { get; private set; } = ChannelSet.Empty;

    /// <summary>The channels of the last decision that it confirmed, until that expires or it leaves.</summary>
    public ChannelSet Confirmed =>
        !HasLeft && _outstanding is [var oldest, ..] && oldest.Seq == _confirmedSeq
            ? oldest.Channels
            : ChannelSet.Empty;

    /// <summary>What its clock reads, as far as its last report shows.</summary>
    public long ClockAt(long nowMs) => _clockMs + (nowMs - _clockArrivedAtMs);

    public void Hear(long clockMs, bool isNewStream, long nowMs)
    {
        if (clockMs > _clockMs)
        {
            (_clockMs, _clockArrivedAtMs) = (clockMs, nowMs);
        }

        HeardAtMs = nowMs;
        _isHeardSinceSending = true;
        _isOwedDecision |= isNewStream;
    }

    /// <summary>
    /// Notes a measurement. False if a later one of the same channels came first, as it can when the agent changes streams.
    /// </summary>
    public bool TryMeasure(int firstChannel, long clockMs)
    {
        if (clockMs < _measuredClockMs.GetValueOrDefault(firstChannel, long.MinValue))
        {
            return false;
        }

        _measuredClockMs[firstChannel] = clockMs;
        return true;
    }

    public void Confirm(Stamp stamp)
    {
        if (stamp.Term == term.Number && stamp.Seq <= _last.Seq)
        {
            _confirmedSeq = Math.Max(_confirmedSeq, stamp.Seq);
            Forget(sent => sent.Seq < stamp.Seq);
        }
    }

    public void Leave(long nowMs)
    {
        HasLeft = true;
        for (int index = 0; index < _outstanding.Count; index++)
        {
            SentDecision sent = _outstanding[index];
            _outstanding[index] = sent with { ExpiresAtMs = Math.Min(sent.ExpiresAtMs, nowMs + LeavingMs) };
        }
    }

    public void ForgetExpired()
    {
        if (_outstanding.Count > 0)
        {
            Forget(sent => sent.ExpiresAtMs <= term.ConfirmedAtMs);
        }
    }

    /// <summary>Whether nothing that the radio may be obeying goes beyond these permits.</summary>
    public bool IsWithin(ChannelSet permitted, long expiresAtMs) =>
        _outstanding.TrueForAll(sent => sent.Channels.IsSubsetOf(permitted) && sent.ExpiresAtMs <= expiresAtMs);

    /// <summary>
    /// Records that the radio is using an earlier activation's channels, until it confirms something told from now on.
    /// </summary>
    public void Inherit(ChannelSet channels, long expiresAtMs)
    {
        Record(new SentDecision(_last.Seq, channels, expiresAtMs));
        _isOwedDecision = true;
    }

    /// <summary>Asks the radio what it is using, unless that was asked a moment ago.</summary>
    public Decision? Probe(long nowMs)
    {
        if (HasLeft || !(_isOwedDecision || IsResendDue(nowMs)))
        {
            return null;
        }

        return Tell(ChannelSet.Empty, nowMs, "the controller restarted", nowMs) with { Keep = true };
    }

    /// <summary>The decision that brings the radio to these channels, or null if none is due.</summary>
    public Decision? Decide(ChannelSet channels, long expiresAtMs, string reason, long nowMs)
    {
        // An agent that may be dead gets nothing more, so that what it has comes free as soon as it can.
        if (!_isHeardSinceSending)
        {
            channels = channels.Intersect(_last.Channels);
            expiresAtMs = Math.Min(expiresAtMs, _last.ExpiresAtMs);
        }

        bool isRenewal = !channels.IsEmpty && expiresAtMs - _last.ExpiresAtMs >= term.RenewEveryMs / 2;
        bool isDue = _isOwedDecision || isRenewal || !channels.Equals(_last.Channels) || IsResendDue(nowMs);
        return isDue && !HasLeft ? Tell(channels, channels.IsEmpty ? nowMs : expiresAtMs, reason, nowMs) : null;
    }

    private bool IsResendDue(long nowMs) => _confirmedSeq < _last.Seq && _isHeardSinceSending && nowMs - _sentAtMs >= ResendAfterMs;

    private Decision Tell(ChannelSet channels, long expiresAtMs, string reason, long nowMs)
    {
        Stamp stamp = term.NextStamp();
        Record(new SentDecision(stamp.Seq, channels, expiresAtMs));
        _sentAtMs = nowMs;
        _isHeardSinceSending = _isOwedDecision = false;

        // The report was sent no later than it arrived, so this is never later than the permits, whatever the clocks read.
        long leftMs = expiresAtMs - _clockArrivedAtMs;
        long validUntilMs = _clockMs + leftMs - (long)Math.Ceiling(Math.Abs(leftMs) * ClockDrift);
        return new Decision(id, stamp, channels, waived == PermitRule.RadioClock ? expiresAtMs : validUntilMs, reason);
    }

    private void Record(SentDecision sent)
    {
        _last = sent;
        if (!sent.Channels.IsEmpty)
        {
            _outstanding.Add(sent);
            InUse = InUse.Union(sent.Channels);
        }
    }

    private void Forget(Predicate<SentDecision> isOver)
    {
        if (_outstanding.RemoveAll(isOver) > 0)
        {
            InUse = _outstanding.Aggregate(ChannelSet.Empty, (all, sent) => all.Union(sent.Channels));
        }
    }

    private readonly record struct SentDecision(long Seq, ChannelSet Channels, long ExpiresAtMs);
}
