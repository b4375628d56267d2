using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Controls;

/// <summary>
/// Which pins stand, and which stations must make way for them. One that meets an earlier pin does not stand. In a shared
/// network all stand, and nobody makes way.
/// </summary>
public sealed class PinReach
{
    private readonly Dictionary<string, HashSet<int>> _pinned = [];
    private readonly Dictionary<string, Dictionary<int, string>> _nearby = [];

    public PinReach(Topology topology, IEnumerable<ChannelPin> pins)
    {
        NeighbourGraph? graph = null;
        Dictionary<string, int>? indexById = null;
        foreach ((string station, int channel) in pins)
        {
            indexById ??= topology.Stations.Index().ToDictionary(each => each.Item.Site.Id, each => each.Index);
            if (!indexById.TryGetValue(station, out int index) || RivalOf(station, channel) is not null)
            {
                continue;
            }

            _pinned.TryAdd(station, []);
            _pinned[station].Add(channel);
            if (topology.Settings.Sharing is not null)
            {
                continue;
            }

            graph ??= topology.Graph();
            foreach (string rival in graph.ConflictsOf(index).Select(other => topology.Stations[other].Site.Id))
            {
                _nearby.TryAdd(rival, []);
                _nearby[rival].TryAdd(channel, station);
            }
        }
    }

    public ChannelSet PinnedAt(string station) => ChannelSet.Of(_pinned.GetValueOrDefault(station) ?? []);

    public ChannelSet PinnedNear(string station) =>
        _nearby.TryGetValue(station, out Dictionary<int, string>? pins) ? ChannelSet.Of(pins.Keys) : ChannelSet.Empty;

    /// <summary>A conflicting station at which the channel is pinned, or null.</summary>
    public string? RivalOf(string station, int channel) => _nearby.GetValueOrDefault(station)?.GetValueOrDefault(channel);
}
