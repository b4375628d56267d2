using IoTRan.WebConsole.Access;
using IoTRan.WebConsole.Controls;
using IoTRan.WebConsole.Devices;
using IoTRan.WebConsole.Events;
using IoTRan.WebConsole.Lorawan;
using IoTRan.WebConsole.Map;
using IoTRan.WebConsole.Overview;
using IoTRan.WebConsole.Slots;
using IoTRan.WebConsole.Stations;
using IoTRan.WebConsole.Uplink;

namespace IoTRan.WebConsole.Shell;

/// <summary>A network's views, in the order of their tabs.</summary>
internal static class Views
{
    public static IReadOnlyList<View> All { get; } =
    [
        new("Overview", typeof(OverviewView)),
        new("Map", typeof(MapView)),
        new("Station", typeof(OneStationView)),
        new("Devices", typeof(DevicesView)),
        new("Slots", typeof(SlotsView)),
        new("Access", typeof(AccessView)),
        new("Uplink", typeof(UplinkView)),
        new("LoRaWAN", typeof(LorawanView)),
        new("Events", typeof(EventsView)),
        new("Controls", typeof(ControlsView)),
    ];

    internal sealed record View(string Title, Type Component)
    {
        /// <summary>As in the address.</summary>
        public string Name { get; } = Title.ToLowerInvariant();
    }
}
