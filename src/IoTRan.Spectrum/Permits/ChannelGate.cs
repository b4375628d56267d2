using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>
/// Stands between what a station wants and what its radio is told. A channel passes only with every permit, and goes back to the
/// arbiters only once no radio can be using it.
/// </summary>
internal sealed class ChannelGate(StationTerm term, PermitRule waived)
{
    private const string Replaced = "a newer agent speaks for this station";

    private bool _isTakingOver = term.FollowsClosely && term.Handover?.Listener is not { AgentId: null };
    private bool _hasHeardEveryListener = term.Handover?.Listener is { AgentId: null };
    private bool _hasBeenAnswered;
    private long? _firstProbeAtMs;
    private long _expiresAtMs;

    public PermitHolder Holder { get; } = new(term, waived);

    public KnownAgents Agents { get; } = new(term, waived);

    /// <summary>The plan in force, whether or not an agent is there to be told.</summary>
    public ChannelSet Channels { get; private set; } = ChannelSet.Empty;

    public ChannelSet InUse => Agents.InUse.Union(Channels);

    /// <summary>After a restart, until the radio has said what it is using or all of that must have expired.</summary>
    public bool IsTakingOver => _isTakingOver && term.FollowsClosely;

    /// <summary>After a handover: all that radios use from the term before is known, and so is in this term's requests.</summary>
    public bool SpeaksForLastTerm => _hasHeardEveryListener && term.FollowsClosely;

    /// <summary>Whether no arbiter still keeps permits for the term before, which a successor could not give back.</summary>
    public bool HasReplacedLastTerm => !term.FollowsClosely || (_hasHeardEveryListener && _hasBeenAnswered);

    private bool KnowsEveryListener => _hasHeardEveryListener || !term.FollowsClosely;

    /// <summary>For a handover. Null unless one agent at most can be using anything.</summary>
    public Listener? SoleListener() => Agents.All.Where(agent => !agent.InUse.IsEmpty).ToArray() switch
    {
        _ when !KnowsEveryListener => null,
        [] => new Listener(AgentId: null),
        [var only] => new Listener(only.Id),
        _ => null,
    };

    /// <summary>
    /// Notes a confirmation. If it is the one that a restarted station is waiting for, returns the channels taken over.
    /// </summary>
    public ChannelSet? Confirm(AgentState agent, Confirmation confirmation, long nowMs)
    {
        agent.Confirm(confirmation.Stamp);
        if (!IsTakingOver || agent != Agents.Current || confirmation.Stamp.Term != term.Number || _firstProbeAtMs is null)
        {
            return null;
        }

        // The radio answered at some time between the first probe and now, which bounds its expiry on both sides.
        long remainingMs = Math.Min(confirmation.RemainingMs, term.PermitMs);
        _isTakingOver = false;
        _hasHeardEveryListener = term.Handover?.Listener?.AgentId == agent.Id;
        _expiresAtMs = _firstProbeAtMs.Value + remainingMs;
        Channels = confirmation.Channels;
        Holder.Inherit(Channels, _expiresAtMs);
        agent.Inherit(Channels, nowMs + remainingMs);
        return Channels;
    }

    /// <summary>Brings the plan up to date. Withdrawing a channel needs nobody's leave.</summary>
    public void Admit(ChannelSet wanted, long nowMs)
    {
        foreach (AgentState agent in Agents.All)
        {
            agent.ForgetExpired();
        }

        _hasBeenAnswered |= _hasHeardEveryListener && Holder.IsAnswered;
        Holder.BindJoiningIfAnswered(InUse);
        (ChannelSet permitted, long expiresAtMs) = Holder.Permitted(nowMs);
        if (!term.IsConfirmed(nowMs))
        {
            expiresAtMs = Math.Min(expiresAtMs, _expiresAtMs);
            permitted = nowMs < expiresAtMs ? permitted.Intersect(Channels) : ChannelSet.Empty;
        }

        Channels = wanted.Intersect(permitted);
        _expiresAtMs = expiresAtMs;
    }

    /// <summary>The decision that an agent is due, if any.</summary>
    public Decision? Decide(AgentState agent, string reason, long nowMs)
    {
        if (agent != Agents.Current)
        {
            return agent.Decide(ChannelSet.Empty, nowMs, Replaced, nowMs);
        }

        if (!IsTakingOver)
        {
            return agent.Decide(Channels, _expiresAtMs, reason, nowMs);
        }

        _firstProbeAtMs ??= nowMs;
        return agent.Probe(nowMs);
    }

    /// <summary>
    /// Whether all that any radio may be using, now and from now on, has permits under both lists of neighbours.
    /// </summary>
    public bool KeepsToBothLists(long nowMs)
    {
        (ChannelSet permitted, long expiresAtMs) = Holder.Permitted(nowMs);
        return Holder.IsJoiningBinding && KnowsEveryListener && Agents.All.All(agent => agent.IsWithin(permitted, expiresAtMs));
    }
}
