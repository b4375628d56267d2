using IoTRan.Api;
using IoTRan.Commands;
using IoTRan.Formats;
using IoTRan.Radio;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Files;

/// <summary>Makes a new network from a site list, as "iotran network new" does. It never replaces one.</summary>
public sealed partial class SiteListCard
{
    private const string OwnChannels = "own";
    private const string StartMhz = "Lower edge (MHz)";
    private const string WidthKhz = "Channel width (kHz)";
    private const string RadiusM = "Neighbours within (m)";
    private const string ThresholdDbm = "Busy above (dBm)";
    private const string Allowed = "Allowed channels";
    private const string Demand = "Channels per station";

    private static readonly Band[] Bands =
    [
        new(OwnChannels, "Channels of my own"),
        new("EU868", "LoRaWAN EU868"),
        new("US915", "LoRaWAN US915"),
        new("802.15.4", "802.15.4 (Zigbee, Thread)", "11 to 26", "all"),
        new("wifi-2.4", "Wi-Fi 2.4 GHz", "1 to 13", "1, 6, 11"),
        new("wifi-5", "Wi-Fi 5 GHz", "36 to 64, 100 to 144 and 149 to 165, in steps of 4", "those without radar"),
    ];

    // The validator names the fields of a network file.
    private static readonly Dictionary<string, string> LabelsByPath = new()
    {
        ["name"] = "Name",
        ["spectrum.start_hz"] = StartMhz,
        ["spectrum.channel_hz"] = WidthKhz,
        ["spectrum.channels"] = "Channels",
        ["spectrum.allowed"] = Allowed,
        ["radius_m"] = RadiusM,
        ["threshold_dbm"] = ThresholdDbm,
    };

    private Band _band = Bands[0];
    private IBrowserFile? _file;
    private ElementReference _outcome;
    private string? _fault;

    [Inject]
    private Viewer Viewer { get; set; } = null!;

    [Inject]
    private Orders Orders { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private string About => _band.Numbers is null
        ? "A CSV file with a row for each base station, and the columns id,x,y in metres or id,latitude,longitude. "
            + "Or GeoJSON points. z and floor are optional."
        : "A CSV file with a row for each station and the column id. Positions, z and floor are optional. "
            + $"Every station gets a channel, and some share one. The channels are {_band.Numbers}.";

    private static string ForPage(NetworkFault fault) => fault.Path.Split('[')[0] switch
    {
        var path when LabelsByPath.TryGetValue(path, out string? label) => $"“{label}”: {fault.Problem}",
        _ => fault.ToString(),
    };

    private async Task CreateAsync(FormValues form)
    {
        _fault = await Orders.TryAsync(async () =>
        {
            (Network network, string[] warnings) = await ReadAsync(form);
            ApplyNetworkResponse compared =
                await Viewer.Silo.ApplyNetworkAsync(new() { Network = network, DryRun = true });
            ApplyNetworkResponse done = compared.Created
                ? await Viewer.Silo.ApplyNetworkAsync(new() { Network = network, IfVersion = compared.Version })
                : throw new BadInputException($"There is a network {network.Name} already. Choose another “Name”.");
            string created = $"Created {network.Name}, with {Count(network.Stations.Count, "station")}.";
            string[] lines = [created, .. warnings, .. done.Warnings];
            Orders.Tell(lines.Length > 1 ? Tone.Warning : Tone.Good, lines);
            Viewer.GoTo(new Place(network.Name, "map"));
        });
        if (_fault is not null)
        {
            StateHasChanged();
            Browser.Send("iotran.reveal", _outcome);
        }
    }

    private async Task<(Network, string[])> ReadAsync(FormValues form)
    {
        var network = new Network { Name = form.Required("Name").Trim(), Spectrum = SpectrumOf(form) };
        if (form.Decimal(RadiusM) is { } radiusM)
        {
            network.RadiusM = radiusM;
        }

        if (form.Decimal(ThresholdDbm) is { } thresholdDbm)
        {
            network.ThresholdDbm = thresholdDbm;
        }

        uint demand = form.Whole(Demand);
        IBrowserFile file = _file ?? throw new BadInputException("Choose a file under “Site list”.");
        (Network, string[]) read = await FileReading.ReadAsync(
            file, ReadingOptions.ForSites, form, input => (network, network.AddSites(input, demand)));

        string[] faults = [.. NetworkValidator.CheckNew(network).Select(ForPage)];
        return faults.Length == 0 ? read : throw new BadInputException(string.Join('\n', faults));
    }

    private SpectrumSettings SpectrumOf(FormValues form) => _band.Preset == OwnChannels
        ? new()
        {
            StartHz = Math.Round(1e6 * form.RequiredDecimal(StartMhz), 3),
            ChannelHz = Math.Round(1e3 * form.RequiredDecimal(WidthKhz), 3),
            Channels = form.Whole("Channels"),
        }
        : new() { Preset = _band.Preset, Allowed = { form.Wholes(Allowed) } };

    /// <param name="Preset">As a network file has it.</param>
    /// <param name="Name">For a person.</param>
    /// <param name="Numbers">The channels of a standard band, which is shared.</param>
    /// <param name="Usual">Those of them that are allowed by default.</param>
    private sealed record Band(string Preset, string Name, string? Numbers = null, string? Usual = null);
}
