using IoTRan.Access.Live;
using IoTRan.Control.Loops;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Access;

/// <summary>Tells each station of a network that balances its cells how loaded its neighbours are.</summary>
/// <param name="neighboursOf">By station id.</param>
public sealed class NearbyLoads(Dictionary<string, string[]> neighboursOf)
{
    // Stations report at their own pace, which may be slow.
    private const long StaleAfterMs = 600_000;

    private readonly Dictionary<string, (double? Load, long AtMs)> _loads = [];

    public static NearbyLoads Of(LoopNetwork network)
    {
        if (network.Spec is not { Access.Loop.MostCellOffsetDb: > 0 } spec)
        {
            return new NearbyLoads([]);
        }

        PlacedStation[] stations = [.. spec.Stations.Select((station, place) => new PlacedStation(place, station))];
        NeighbourGraph graph = new Topology(spec.Settings, spec.RadiusM, stations).Graph();
        return new NearbyLoads(stations.ToDictionary(
            station => station.Site.Id,
            station => graph.NeighboursOf(station.Number).Select(other => stations[other].Site.Id).ToArray()));
    }

    /// <summary>Notes the station's load, and gives its neighbours' mean. Null if none has reported one.</summary>
    public double? Exchange(OwnerReport report, long nowMs)
    {
        if (!neighboursOf.TryGetValue(report.Station, out string[]? neighbours))
        {
            return null;
        }

        if (report.Wakes is not null)
        {
            _loads[report.Station] = (report.Load, nowMs);
        }

        return neighbours.Average(id =>
            _loads.TryGetValue(id, out var known) && nowMs - known.AtMs < StaleAfterMs ? known.Load : null);
    }
}
