using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Which agent speaks for a station of a shared network, and what it has been told. No decision expires.</summary>
internal sealed class RadioOrders(StationTerm term)
{
    // A running agent speaks every second.
    private const int GoneAfterMs = 10_000;
    private const int RepeatAfterMs = 1000;
    private const int MostAgents = 8;

    // A new agent may be about to say where its radio is.
    private const int FirstDecisionAfterMs = 250;

    private readonly List<string> _agentIds = [];
    private long _heardAtMs;
    private long _sendAtMs;
    private long _firstSentSeq;
    private ChannelSet? _sent;
    private ChannelSet? _confirmed;

    public string? AgentId { get; private set; }

    public long AgentSinceMs { get; private set; }

    public IEnumerable<string> KnownAgentIds => _agentIds;

    public bool HasAgent(long nowMs) => AgentId is not null && nowMs - _heardAtMs < GoneAfterMs;

    /// <summary>Whether there is an agent that has yet to confirm these channels.</summary>
    public bool IsOutstanding(ChannelSet channels, long nowMs) => HasAgent(nowMs) && !channels.Equals(_confirmed);

    public bool HasConfirmed(ChannelSet channels) => channels.Equals(_confirmed) && channels.Equals(_sent);

    /// <summary>False if a newer agent speaks for the station.</summary>
    public bool Hear(RadioReport report, long nowMs)
    {
        bool isKnown = _agentIds.Contains(report.AgentId);
        if (report.AgentId != AgentId)
        {
            if (isKnown && HasAgent(nowMs))
            {
                return false;
            }

            (AgentId, AgentSinceMs, _sent, _confirmed) = (report.AgentId, nowMs, null, null);
            _agentIds.AddRange(isKnown ? [] : [report.AgentId]);
            _agentIds.RemoveRange(0, Math.Max(0, _agentIds.Count - MostAgents));
        }

        _heardAtMs = nowMs;
        (_sent, _confirmed) = report.IsNewStream ? (null, null) : (_sent, _confirmed);
        if (report.Confirmation is { } confirmation && confirmation.Stamp.Term == term.Number && _sent is not null
            && confirmation.Stamp.Seq >= _firstSentSeq)
        {
            _confirmed = confirmation.Channels;
        }

        AgentId = report.IsLeaving ? null : AgentId;
        return true;
    }

    /// <summary>Tells the agent these channels, and again until it has confirmed them.</summary>
    public void Send(ChannelSet channels, string reason, long nowMs, IStationOutput output)
    {
        bool isDue = !channels.Equals(_sent) || (!channels.Equals(_confirmed) && nowMs >= _sendAtMs);
        if (!isDue || !HasAgent(nowMs) || nowMs - AgentSinceMs < FirstDecisionAfterMs)
        {
            return;
        }

        Stamp stamp = term.NextStamp();
        if (!channels.Equals(_sent))
        {
            (_confirmed, _firstSentSeq) = (null, stamp.Seq);
        }

        (_sent, _sendAtMs) = (channels, nowMs + RepeatAfterMs);
        output.Send(new Decision(AgentId!, stamp, channels, Decision.Never, reason));
    }
}
