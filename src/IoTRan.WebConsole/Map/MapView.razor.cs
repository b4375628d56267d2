using IoTRan.WebConsole.Demo;
using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Map;

/// <summary>The stations where they stand, and what they make of one channel.</summary>
public sealed partial class MapView
{
    private const uint HeatColumns = 64;

    private bool _showsLinks = true;
    private bool? _showsHeat;
    private bool _clickAdds;

    [Inject]
    private IDemo Demo { get; set; } = null!;

    [Inject]
    private Orders Orders { get; set; } = null!;

    protected override async Task<MapReading> ReadAsync(Place place, MapReading? before)
    {
        string network = place.Network;
        GetLayoutResponse layout = await Silo.GetLayoutAsync(new() { Network = network });
        int? chosen = place.Station is null ? null : layout.Ids.IndexOf(layout.StationOf(place));
        uint channel = await Viewer.ChannelOfAsync(layout, place);
        GetChannelUseResponse use = await Silo.GetChannelUseAsync(new() { Network = network, Channel = channel });

        // One channel's level would say little behind stations that are coloured by all their channels.
        bool showsHeat = _showsHeat ?? !layout.Shared;
        var ofHeat = new GetRadioMapRequest { Network = network, Channel = channel, Columns = HeatColumns };
        DemoState? demo = Demo.Networks.Contains(network) ? await Demo.ReadAsync(long.MaxValue) : null;
        return new MapReading(layout, channel, use.Version == layout.Version ? use : new())
        {
            Look = MapLooks.Chosen(layout, place.Look),
            Chosen = chosen,
            Floor = FloorOf(layout, place.Floor, chosen),
            Stations = layout.Shared ? await Silo.ReadStationsAsync(network) : [],
            ShowsHeat = showsHeat,
            Heat = showsHeat ? await Silo.GetRadioMapAsync(ofHeat).OrNullAsync() : null,
            Incumbents = [.. demo?.Incumbents ?? []],
            Silenced = [.. demo?.Silenced ?? []],
        };
    }

    // Floors lie on top of each other, so it starts with one: the chosen station's.
    private static int? FloorOf(GetLayoutResponse layout, string? named, int? station)
    {
        if (layout.Floors.Count < 2 || named == Place.AllFloors)
        {
            return null;
        }

        Floor? floor = layout.Floors.FirstOrDefault(each => $"{each.Number}" == named)
            ?? layout.Floors.FirstOrDefault(each => each.Stations.Any(place => place == station));
        return (floor ?? layout.Floors[0]).Number;
    }

    private static ValueList<(string, string)> FloorsOf(GetLayoutResponse layout) =>
        [.. layout.Floors.Select(floor => ($"{floor.Number}", $"{floor.Number}")), (Place.AllFloors, "all")];

    private static DemoChange.Incumbent? IncumbentBeside(MapReading shown) => shown.Chosen is { } station
        ? new(shown.Layout.X[station], shown.Layout.Y[station], (int)shown.Channel)
        : null;

    private void ShowHeat(bool isOn)
    {
        _showsHeat = isOn;
        Refresh();
    }

    private async Task ClickAsync(MapClick click)
    {
        if (_clickAdds)
        {
            await Orders.SendAsync(new DemoChange.Incumbent(click.X, click.Y, (int)click.Channel));
        }
        else if (click.Station is not null && Shown is { } shown)
        {
            // Where the map shows all channels, the question is about the station's own.
            StationView? station =
                shown.Look == MapLooks.Use ? null : shown.Stations.FirstOrDefault(each => each.Id == click.Station);
            uint channel = station?.Channels is [var own, ..] ? own : click.Channel;
            Viewer.Choose(place => place with { Station = click.Station, Channel = channel });
        }
    }
}
