using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>
/// The agents that have spoken for one station. The newest replaces the others, until it leaves or falls silent.
/// </summary>
internal sealed class KnownAgents(StationTerm term, PermitRule waived)
{
    private const int MostIdleAgents = 8;

    private readonly List<AgentState> _agents = [];

    public AgentState? Current { get; private set; }

    public IReadOnlyList<AgentState> All => _agents;

    /// <summary>What any of their radios may be using.</summary>
    public ChannelSet InUse
    {
        get
        {
            ChannelSet inUse = Current?.InUse ?? ChannelSet.Empty;
            foreach (AgentState agent in _agents)
            {
                inUse = waived == PermitRule.ReplacedAgentStands ? inUse : inUse.Union(agent.InUse);
            }

            return inUse;
        }
    }

    public AgentState Admit(string agentId, int silentAfterMs, long nowMs)
    {
        AgentState? agent = Current?.Id == agentId ? Current : _agents.Find(known => known.Id == agentId);
        if (agent is null)
        {
            ForgetOneIdle();
            Current = agent = new AgentState(agentId, term, waived);
            _agents.Add(agent);
        }
        else if (!agent.HasLeft && (Current!.HasLeft || nowMs - Current.HeardAtMs >= silentAfterMs))
        {
            Current = agent;
        }

        return agent;
    }

    private void ForgetOneIdle()
    {
        AgentState[] idle = [.. _agents.Where(agent => agent.InUse.IsEmpty)];
        if (idle.Length >= MostIdleAgents)
        {
            _agents.Remove(idle.MinBy(agent => agent.HeardAtMs)!);
        }
    }
}
