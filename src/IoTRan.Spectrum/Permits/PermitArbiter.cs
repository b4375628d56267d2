using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>
/// Gives each channel to one station of its neighbourhood at a time. Two conflicting stations have an arbiter in common, so
/// they cannot both have all their permits.
/// </summary>
internal sealed class PermitArbiter(StationTerm term, PermitRule waived)
{
    // A holder is never forgotten, since its newest stamp is what keeps its late requests out.
    private readonly Dictionary<int, Stamp> _newest = [];
    private readonly List<Entry> _entries = [];

    public void TakeOver(Handover handover, long nowMs)
    {
        foreach ((int holder, Stamp stamp) in handover.Newest)
        {
            _newest[holder] = stamp;
        }

        _entries.AddRange(handover.Permits.Select(each =>
            new Entry(each.Holder, each.Term, each.Channels, each.InUse, nowMs + each.RemainingMs)));
    }

    /// <summary>It must answer nothing afterwards.</summary>
    public Handover HandOver(int number, Listener? listener, long nowMs)
    {
        IEnumerable<HandedPermits> permits = _entries.Where(entry => entry.ExpiresAtMs > nowMs)
            .Select(entry => new HandedPermits(entry.Holder, entry.Term, entry.Channels, entry.InUse, entry.ExpiresAtMs - nowMs));
        return new Handover(number, term.Number, [.. permits], new(_newest), listener);
    }

    /// <summary>Null when the request is ignored.</summary>
    public PermitGrant? Answer(int holder, PermitRequest request, long nowMs)
    {
        bool isNewest = request.Stamp.IsAfter(_newest.GetValueOrDefault(holder)) || waived == PermitRule.NewestRequest;
        if (!isNewest || !term.IsConfirmed(nowMs))
        {
            return null;
        }

        _newest[holder] = request.Stamp;
        _entries.RemoveAll(entry => entry.ExpiresAtMs <= term.ConfirmedAtMs);
        ChannelSet ofLastTerm = request.ReplacesLastTerm ? TakeEntry(holder, request.Stamp.Term - 1) : ChannelSet.Empty;
        ChannelSet stillListed = TakeEntry(holder, request.Stamp.Term).Union(ofLastTerm).Intersect(request.Channels);

        bool renewalOnly = term.IsRecovering && waived != PermitRule.RenewOnlyAfterRestart;
        ChannelSet granted = renewalOnly ? request.Renewing : request.Channels;
        ChannelSet outranked = ChannelSet.Empty;

        // What the holder has already is nobody else's, so a renewal needs no search.
        ChannelSet fresh = request.Channels.Except(stillListed);
        for (int index = 0; index < _entries.Count && !fresh.IsEmpty && waived != PermitRule.OneHolder; index++)
        {
            Entry other = _entries[index];
            if (other.Holder != holder && other.Channels.Overlaps(fresh))
            {
                ChannelSet contested = other.Channels.Intersect(fresh);
                granted = granted.Except(contested);
                outranked = outranked.Union(other.Holder < holder ? contested : contested.Intersect(other.InUse));
            }
        }

        _entries.Add(new Entry(holder, request.Stamp.Term, granted.Union(stillListed), request.InUse, nowMs + term.PermitMs));
        return new PermitGrant(request.Stamp, request.SentAtMs, granted, outranked, renewalOnly);
    }

    // An earlier term's entry stays until it expires: the restarted holder cannot know every agent that was sent those channels.
    private ChannelSet TakeEntry(int holder, long holderTerm)
    {
        int index = _entries.FindIndex(entry =>
            entry.Holder == holder && (entry.Term == holderTerm || waived == PermitRule.EarlierTermStands));
        if (index < 0)
        {
            return ChannelSet.Empty;
        }

        ChannelSet channels = _entries[index].Channels;
        _entries.RemoveAt(index);
        return channels;
    }

    private readonly record struct Entry(int Holder, long Term, ChannelSet Channels, ChannelSet InUse, long ExpiresAtMs);
}
