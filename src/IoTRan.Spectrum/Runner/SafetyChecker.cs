using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Runner;

/// <summary>Judges by what the radios are doing, not by what the stations believe, whether two of them share a channel.</summary>
public sealed class SafetyChecker(VirtualTime time, IReadOnlyList<SimulatedAgent> agents)
{
    private readonly List<string> _violations = [];
    private Dictionary<string, HashSet<string>> _conflicts = [];
    private BandPlan? _plan;

    public IReadOnlyList<string> Violations => _violations;

    public IReadOnlySet<string> ConflictsOf(string stationId) => _conflicts[stationId];

    /// <summary>Call whenever another topology comes into force.</summary>
    public void Enforce(Topology topology)
    {
        NeighbourGraph graph = topology.Graph();
        string IdOf(int index) => topology.Stations[index].Site.Id;

        int[] RivalsOf(int index) => topology.Settings.IsReused ? [] : graph.ConflictsOf(index);
        _plan = topology.Settings.Plan;
        _conflicts =
            Enumerable.Range(0, graph.Count).ToDictionary(IdOf, index => RivalsOf(index).Select(IdOf).ToHashSet());
        foreach (SimulatedAgent agent in agents)
        {
            Check(agent);
        }
    }

    /// <summary>Call whenever a radio takes a decision. Between such moments radios only lose channels.</summary>
    public void Check(SimulatedAgent agent)
    {
        if (agent.Channels.IsEmpty)
        {
            return;
        }

        if (!_conflicts.TryGetValue(agent.StationId, out HashSet<string>? conflicts) || agent.Plan != _plan)
        {
            _violations.Add($"At {time.NowMs} ms, {agent.StationId} uses {agent.Channels} outside the network in force.");
            return;
        }

        foreach (SimulatedAgent other in conflicts.Count > 0 ? agents : [])
        {
            if (other.Channels.Overlaps(agent.Channels) && conflicts.Contains(other.StationId))
            {
                ChannelSet shared = agent.Channels.Intersect(other.Channels);
                _violations.Add($"At {time.NowMs} ms, {agent.StationId} and {other.StationId} share {shared}.");
            }
        }
    }
}
