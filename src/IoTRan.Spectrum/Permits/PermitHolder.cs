using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>Asks the arbiters of a station's neighbourhood for permits, renews them, and gives way in a contest.</summary>
internal sealed class PermitHolder(StationTerm term, PermitRule waived)
{
    private const int FirstRetryMs = 100;

    private readonly HeldPermits _permits = new(term, waived);
    private readonly int _longestRetryMs = Math.Min(1000, term.RenewEveryMs);
    private readonly List<int> _dismissed = [];
    private int[] _arbiters = [];
    private int[] _joining = [];
    private long? _change;
    private bool _isAskingDue;
    private ChannelSet _wanted = ChannelSet.Empty;
    private ChannelSet _yielded = ChannelSet.Empty;
    private long _askedAtMs;
    private int _retryAfterMs = FirstRetryMs;

    /// <summary>Whether the arbiters that a change of neighbours brings must permit a channel too.</summary>
    public bool IsJoiningBinding { get; private set; }

    public ChannelSet Asked => _permits.Asked;

    public long RenewAtMs => _permits.Asked.IsEmpty ? long.MaxValue : _askedAtMs + term.RenewEveryMs;

    /// <summary>Whether every arbiter has answered all that there is to ask.</summary>
    public bool IsAnswered => !_isAskingDue && _permits.IsAnswered;

    /// <summary>Whether a renewal has been missed, as when a silo has failed.</summary>
    public bool IsOverdue(long nowMs) =>
        Permitted(nowMs).ExpiresAtMs - nowMs < term.PermitMs - (1.5 * term.RenewEveryMs);

    /// <summary>Whether a new channel would be permitted without delay, as far as the holder can tell.</summary>
    public bool CanGetMore(long nowMs) => term.IsConfirmed(nowMs) && !term.IsRecovering && _permits.AreAllGranting;

    /// <summary>Sets whom to ask.</summary>
    /// <param name="arbiters">The station, then its neighbours under the lists in force.</param>
    /// <param name="joining">The neighbours that the change under way adds.</param>
    /// <param name="change">Identifies that change.</param>
    public void Configure(int[] arbiters, int[] joining, long? change)
    {
        bool isNewChange = change != _change;
        if (isNewChange)
        {
            // An earlier activation may already have promised to keep to both lists.
            IsJoiningBinding = _arbiters.Length == 0;
        }

        foreach (int gone in _permits.Arbiters.Except(arbiters).Except(joining).ToArray())
        {
            _permits.Close(gone);
            _dismissed.Add(gone);
            _isAskingDue = true;
        }

        foreach (int fresh in arbiters.Except(_permits.Arbiters).Concat(isNewChange ? joining : []).ToArray())
        {
            _permits.Open(fresh);
            _dismissed.Remove(fresh);
            _isAskingDue |= !_permits.Asked.IsEmpty;
        }

        (_arbiters, _joining, _change) = (arbiters, joining, change);
    }

    public (ChannelSet Channels, long ExpiresAtMs) Permitted(long nowMs) =>
        _permits.FromAll(IsJoiningBinding && _joining.Length > 0 ? _permits.Arbiters : _arbiters, nowMs);

    /// <summary>Takes over what the radio is using. Only the lists in force are sure to have permitted it.</summary>
    public void Inherit(ChannelSet channels, long expiresAtMs)
    {
        _permits.Inherit(_arbiters, channels, expiresAtMs);
        _isAskingDue = !channels.IsEmpty;
    }

    public void RenewNow() => _isAskingDue |= !_permits.Asked.IsEmpty;

    public void Receive(int arbiter, PermitGrant grant, long nowMs)
    {
        if (_permits.TryAccept(arbiter, grant, nowMs))
        {
            _yielded = _yielded.Union(grant.Outranked);
        }
    }

    /// <summary>Lets the joining arbiters bind once that costs no channel but those that they deny.</summary>
    public void BindJoiningIfAnswered(ChannelSet inUse) =>
        IsJoiningBinding = IsJoiningBinding || inUse.IsEmpty || Array.TrueForAll(_joining, _permits.HasFullAnswer);

    /// <summary>The requests that are due, by arbiter.</summary>
    public IReadOnlyList<(int Arbiter, PermitRequest Request)> Ask(ChannelSet wanted, ChannelSet inUse, long nowMs)
    {
        if (!term.IsConfirmed(nowMs))
        {
            return [];
        }

        if (!wanted.IsSubsetOf(_wanted))
        {
            _retryAfterMs = FirstRetryMs;
        }

        _wanted = wanted;
        bool isRepeatDue = IsRepeatDue(wanted, nowMs);
        if (isRepeatDue)
        {
            _yielded = ChannelSet.Empty;

            // Stations that tried again in step would get in each other's way every time.
            int scatterMs = (int)(Seeds.Mix(_arbiters[0], (int)nowMs) % (ulong)(_longestRetryMs / 2));
            _retryAfterMs = Math.Min(2 * _retryAfterMs, _longestRetryMs - scatterMs);
        }

        ChannelSet channels = wanted.Except(_yielded).Union(waived == PermitRule.RadioLeavesFirst ? ChannelSet.Empty : inUse);
        return isRepeatDue || _isAskingDue || !channels.Equals(_permits.Asked) ? Request(channels, inUse, nowMs) : [];
    }

    private bool IsRepeatDue(ChannelSet wanted, long nowMs)
    {
        long waitedMs = nowMs - _askedAtMs;
        if (waitedMs < _retryAfterMs)
        {
            return false;
        }

        // Slow answers mean load, which hasty repeats would add to.
        if (!_permits.IsAnswered)
        {
            return waitedMs >= _longestRetryMs;
        }

        return !wanted.IsSubsetOf(_permits.FromAll(_permits.Arbiters, nowMs).Channels)
            || (!_permits.Asked.IsEmpty && waitedMs >= term.RenewEveryMs);
    }

    private List<(int, PermitRequest)> Request(ChannelSet channels, ChannelSet inUse, long nowMs)
    {
        Stamp stamp = term.NextStamp();
        _permits.NoteRequest(stamp.Seq, channels);
        _askedAtMs = nowMs;
        _isAskingDue = false;

        List<(int, PermitRequest)> requests = [];
        foreach (int arbiter in _permits.Arbiters)
        {
            requests.Add((arbiter, new PermitRequest(stamp, nowMs, channels, _permits.From(arbiter, nowMs), inUse)));
        }

        // Sent once: if it is lost, the former neighbour's permits expire by themselves.
        foreach (int arbiter in _dismissed)
        {
            requests.Add((arbiter, new PermitRequest(stamp, nowMs, ChannelSet.Empty, ChannelSet.Empty, ChannelSet.Empty)));
        }

        _dismissed.Clear();
        return requests;
    }
}
