using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Spectrum.Maps;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Watching;

/// <summary>Where the stations in force are, what they sense, and who are neighbours.</summary>
internal static class NetworkLayout
{
    public static GetLayoutResponse Of(NetworkRegistry registry)
    {
        Topology inForce = registry.Record!.Topology.InForce;
        BandPlan plan = inForce.Settings.Plan;
        StationSpec[] stations = Array.ConvertAll(inForce.Stations, station => station.Spec);
        StationSetup[] setups = Array.ConvertAll(stations, station => registry.Setups[station.Site.Id]);
        Site[] placed = [.. stations.Where(station => !station.LacksPosition).Select(station => station.Site)];
        MapBounds? bounds = placed.Length > 0 ? MapBounds.Around(placed) : null;
        IEnumerable<int> places = Enumerable.Range(0, stations.Length);
        IEnumerable<Floor> floors = places
            .Where(place => stations[place].Floor is not null)
            .GroupBy(place => stations[place].Floor!.Value)
            .Select(floor => new Floor { Number = floor.Key, Stations = { floor.Unsigned() } });
        return new GetLayoutResponse
        {
            Version = registry.Version,
            Ids = { stations.Select(station => station.Site.Id) },
            InDegrees = bounds?.InDegrees ?? false,
            X = { stations.Select(station => station.LacksPosition ? 0 : bounds!.XOf(station.Site)) },
            Y = { stations.Select(station => station.Site.Y) },
            Bands = { setups.Select(setup => setup.Band).Unsigned() },
            Links = { Links(setups).Unsigned() },
            CentresHz = { plan.Numbers.Select(plan.CentreHz) },
            Channels = { plan.Numbers.Unsigned() },
            Unplaced = { places.Where(place => stations[place].LacksPosition).Unsigned() },
            Shared = inForce.Settings.Sharing is not null,
            Allowed = { (inForce.Settings.Allowed ?? plan.Numbers).Unsigned() },
            Floors = { floors.OrderBy(floor => floor.Number) },
        };
    }

    private static IEnumerable<int> Links(StationSetup[] setups)
    {
        Dictionary<int, int> places = setups.Index().ToDictionary(each => each.Item.Number, each => each.Index);
        return setups.SelectMany(setup => setup.Neighbours
            .Where(neighbour => neighbour.Number > setup.Number)
            .SelectMany(neighbour => new[] { places[setup.Number], places[neighbour.Number] }));
    }
}
