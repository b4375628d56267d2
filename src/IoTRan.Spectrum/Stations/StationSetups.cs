using IoTRan.Spectrum.Controls;

namespace IoTRan.Spectrum.Stations;

/// <summary>Works out what each station must be told, under the topology in force and on the way to the next.</summary>
public static class StationSetups
{
    /// <summary>By station id. A station without a band of its own gets one from its number.</summary>
    public static Dictionary<string, StationSetup> For(TopologyState state, IReadOnlyDictionary<string, int> bands)
    {
        (long revision, _, Topology inForce, TopologyChange? change) = state;
        Func<string, StationControls> controlsOf = state.Controls.ByStation(inForce);

        StationSetup Setup(PlacedStation station, Topology topology, Neighbour[] neighbours) => new()
        {
            Revision = revision,
            Number = station.Number,
            Settings = topology.Settings with
            {
                ThresholdDbm = station.Spec.ThresholdDbm ?? topology.Settings.ThresholdDbm,
                OffsetDb = station.Spec.OffsetDb,
            },
            Demand = station.Spec.Demand,
            IsDemandLearned = station.Spec.IsDemandLearned,
            Band = bands.GetValueOrDefault(station.Site.Id, station.Number) % topology.Settings.Plan.Bands,
            Neighbours = neighbours,
            Change = change?.Id,
            Controls = controlsOf(station.Site.Id),
        };

        Dictionary<string, Neighbour[]> lists = inForce.NeighbourLists();
        var setups = inForce.Stations.ToDictionary(
            station => station.Site.Id, station => Setup(station, inForce, lists[station.Site.Id]));
        if (change is null)
        {
            return setups;
        }

        // Under another band plan a channel number means another frequency, so permits cannot keep old and new apart.
        bool keepsPlan = change.Next.Settings.Plan == inForce.Settings.Plan;
        Dictionary<string, Neighbour[]> nextLists = change.Next.NeighbourLists();
        foreach ((string id, Neighbour[] neighbours) in lists)
        {
            bool mayTransmit = nextLists.TryGetValue(id, out Neighbour[]? next) && keepsPlan;
            Neighbour[] joining = [.. (next ?? []).ExceptBy(neighbours.Select(each => each.Number), each => each.Number)];
            setups[id] = setups[id] with
            {
                Joining = joining,
                MayTransmit = mayTransmit,
                HoldsUpChange = !mayTransmit || joining.Length > 0,
            };
        }

        // A newcomer arbitrates at once, which is how its neighbours learn that they now conflict.
        foreach (PlacedStation newcomer in change.Next.Stations.Where(station => !lists.ContainsKey(station.Site.Id)))
        {
            setups[newcomer.Site.Id] = Setup(newcomer, change.Next, []) with
            {
                Joining = nextLists[newcomer.Site.Id],
                MayTransmit = false,
            };
        }

        return setups;
    }
}
