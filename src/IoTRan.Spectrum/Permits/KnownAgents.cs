using System.Collections.Immutable;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>
/// The agents that have spoken for one station. The newest replaces the others, until it leaves or falls silent.
/// </summary>
internal sealed class KnownAgents(StationTerm term, PermitRule waived)
{
    private const int MostIdleAgents = 8;

    public AgentState? Current { get; private set; }

    public ImmutableArray<AgentState> All { get; private set; } = [];

    /// <summary>What any of their radios may be using.</summary>
    public ChannelSet InUse
    {
        get
        {
            ChannelSet inUse = Current?.InUse ?? ChannelSet.Empty;
            foreach (AgentState agent in All)
            {
                inUse = waived == PermitRule.ReplacedAgentStands ? inUse : inUse.Union(agent.InUse);
            }

            return inUse;
        }
    }

    public AgentState Admit(string agentId, int silentAfterMs, long nowMs)
    {
        AgentState? agent = Current?.Id == agentId ? Current : All.FirstOrDefault(known => known.Id == agentId);
        if (agent is null)
        {
            ForgetOneIdle();
            Current = agent = new AgentState(agentId, term, waived);
            All = All.Add(agent);
        }
        else if (!agent.HasLeft && (Current!.HasLeft || nowMs - Current.HeardAtMs >= silentAfterMs))
        {
            Current = agent;
        }

        return agent;
    }

    private void ForgetOneIdle()
    {
        AgentState[] idle = [.. All.Where(agent => agent.InUse.IsEmpty)];
        if (idle.Length >= MostIdleAgents)
        {
            All = All.Remove(idle.MinBy(agent => agent.HeardAtMs)!);
        }
    }
}
