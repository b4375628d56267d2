using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Maps;

namespace IoTRan.Silo.Operators;

/// <summary>Gathers what a network's stations know, for an operator who asks.</summary>
internal sealed class PlanReader(IGrainFactory grains, string network)
{
    // A page stays under the 4 MB that gRPC clients take by default.
    private const int LargestPageBytes = 3 << 20;

    /// <summary>As many of the stations from the first on as fit a page, and the place of the next.</summary>
    public async Task<(List<Api.V1.StationView> Page, int Next)> ReadPageAsync(
        NetworkDirectory directory, int first, bool withVerdicts)
    {
        // Stations are not read at one instant, so a channel that changes hands could show at both. One that a station holds
        // in two readings was held at the instant between them.
        string[] ids = [.. directory.StationIds.Skip(first)];
        Grains.Stations.StationView?[] before = await Task.WhenAll(ids.Select(id => GrainOf(id).Describe()));
        Grains.Stations.StationView?[] after = await Task.WhenAll(ids.Select(id => GrainOf(id).Describe()));

        List<Api.V1.StationView> page = [];
        int read = 0;
        for (int bytes = 0; read < ids.Length && bytes < LargestPageBytes; read++)
        {
            if (after[read] is { } view)
            {
                ChannelSet held = directory.Settings?.Sharing is null
                    ? view.Channels.Intersect(before[read]?.Channels ?? ChannelSet.Empty)
                    : view.Channels;
                page.Add(StatusTranslation.ToView(view with { Channels = held }, withVerdicts));
                bytes += page[^1].CalculateSize();
            }
        }

        return (page, first + read);
    }

    /// <summary>Null if no station has a fresh level for the channel.</summary>
    public async Task<GetRadioMapResponse?> ReadMapAsync(
        NetworkSpec spec, int channel, int columns, CancellationToken cancellation)
    {
        bool isShared = spec.Settings.Sharing is not null;
        Site[] sites = [.. spec.Stations.Where(station => !(isShared && station.LacksPosition)).Select(station => station.Site)];
        double?[] levelsDbm = await Task.WhenAll(sites.Select(site => GrainOf(site.Id).ReadLevelDbm(channel)));
        (Site Site, double Dbm)[] sensors = [.. sites.Zip(levelsDbm)
            .Where(each => each.Second is not null)
            .Select(each => (each.First, each.Second!.Value))];
        if (sensors.Length == 0)
        {
            return null;
        }

        static MapSensor ToSensor((Site Site, double Dbm) sensor) =>
            new() { Id = sensor.Site.Id, X = sensor.Site.X, Y = sensor.Site.Y, Dbm = sensor.Dbm };

        var map = RadioMap.Of(sensors, columns, cancellation);
        return new GetRadioMapResponse
        {
            InDegrees = map.Bounds.InDegrees,
            LeastX = map.Bounds.West,
            LeastY = map.Bounds.South,
            GreatestX = map.Bounds.East,
            GreatestY = map.Bounds.North,
            Columns = (uint)map.Columns,
            Rows = (uint)map.Rows,
            Dbm = { map.LevelsDbm.Select(dbm => (float)dbm) },
            Sensors = { sensors.Select(ToSensor) },
        };
    }

    private IStationGrain GrainOf(string stationId) => new StationKey(network, stationId).GrainIn(grains);
}
