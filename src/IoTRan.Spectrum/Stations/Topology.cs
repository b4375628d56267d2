using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Spectrum.Stations;

/// <summary>A station as its operator describes it.</summary>
public sealed record StationSpec(Site Site, int Demand)
{
    /// <summary>The operator gave no demand, so it stands only until the station's devices show what they need.</summary>
    public bool IsDemandLearned { get; init; }

    /// <summary>If any station names a neighbour, these lists stand in for the radius. Naming one works both ways.</summary>
    public string[] NeighbourIds { get; init; } = [];

    /// <summary>In place of the network's.</summary>
    public double? ThresholdDbm { get; init; }

    /// <summary>Added to every level that its radio reports.</summary>
    public double OffsetDb { get; init; }

    /// <summary>Its site has an id only, which a shared network allows.</summary>
    public bool LacksPosition { get; init; }

    /// <summary>Above the ground.</summary>
    public double? HeightM { get => Site.HeightM; init => Site = Site with { HeightM = value }; }

    public int? Floor { get => Site.Floor; init => Site = Site with { Floor = value }; }
}

public sealed record PlacedStation(int Number, StationSpec Spec)
{
    public Site Site => Spec.Site;
}

/// <summary>One version of a network: its settings, and its stations in the order in which they were added.</summary>
public sealed record Topology(StationSettings Settings, double RadiusM, PlacedStation[] Stations)
{
    public Position[] Positions() => Array.ConvertAll(Stations, station => station.Site.ToPosition());

    /// <summary>Its stations are named by their index here.</summary>
    public NeighbourGraph Graph()
    {
        if (Array.TrueForAll(Stations, station => station.Spec.NeighbourIds.Length == 0))
        {
            return new NeighbourGraph(Positions(), RadiusM);
        }

        Dictionary<string, int> indexById = Stations.Index().ToDictionary(each => each.Item.Site.Id, each => each.Index);
        return new NeighbourGraph(
            Stations.Length,
            Stations.SelectMany((station, index) => station.Spec.NeighbourIds.Select(id => (index, indexById[id]))));
    }

    /// <summary>By station id.</summary>
    public Dictionary<string, Neighbour[]> NeighbourLists()
    {
        if (Settings.Sharing is not null)
        {
            return EstimatedNeighbourLists();
        }

        Position[] positions = Positions();
        NeighbourGraph graph = Graph();
        Dictionary<string, Neighbour[]> lists = [];
        for (int index = 0; index < Stations.Length; index++)
        {
            Neighbour Describe(int other) =>
                new(Stations[other].Number, Stations[other].Site.Id, positions[index].DistanceM(positions[other]));

            lists[Stations[index].Site.Id] = [.. graph.NeighboursOf(index).Select(Describe)];
        }

        return lists;
    }

    private Dictionary<string, Neighbour[]> EstimatedNeighbourLists()
    {
        Position[] positions = Positions();
        double carrierHz = new SharedBand(Settings.Plan).CarrierHz;
        Dictionary<int, double>[] links = NearbyStations.Estimate(Array.ConvertAll(Stations, each => each.Spec), carrierHz);
        Neighbour Describe(int index, int other) =>
            new(Stations[other].Number, Stations[other].Site.Id, positions[index].DistanceM(positions[other]))
            {
                EstimatedDbm = links[index][other],
            };

        return Stations.Index().ToDictionary(
            each => each.Item.Site.Id,
            each => links[each.Index].Keys.Order().Select(other => Describe(each.Index, other)).ToArray());
    }
}
