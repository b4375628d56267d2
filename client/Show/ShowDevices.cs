using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Control.Finding;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK devices: periodic and random-access ones alike, those with a problem first.</summary>
internal static class ShowDevices
{
    private static readonly string[] Header =
        ["device", "station", "slot", "power_dbm", "margin_db", "preamble", "problem"];

    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        var request = new ListDevicesRequest { Network = network, Limit = DeviceQuery.MostOnAPage, ById = true };
        if (station is not null)
        {
            request.Station = station;
        }

        List<DeviceView> byId = await ListAsync(parsed.Servers(), request, cancellation);
        DeviceView[] devices = [.. byId.OrderBy(DeviceRow.Of, new DeviceQuery(new ListDevicesRequest()))];
        var table = new FigureTable(Header, devices.Select(RowOf));
        IEnumerable<string> summary = devices.Length == 0
            ? ["No devices. They appear once a station reports what it has \"heard\", or their \"activity\"."]
            : Describe(table, devices);
        output.Deliver(table, () => new JsonObject { ["devices"] = table.ToJson() }, summary);
    }

    /// <summary>All that is known of a device, such as: station "a", slot 3, -12.0 dBm, margin 3.0 dB.</summary>
    public static string InWords(DeviceView device)
    {
        string[] parts =
        [
            device.Station.Length > 0 ? $"station {UserText.Quote(device.Station)}" : "no station",
            device.HasSlot ? $"slot {device.Slot}, {device.PowerDbm:0.0} dBm" : "",
            device.HasMarginDb ? $"margin {device.MarginDb:0.0} dB" : "",
            device.HasPreamble ? $"preamble {device.Preamble}" : "",
        ];
        return $"{string.Join(", ", parts.Where(part => part.Length > 0))}. {device.Problem}".TrimEnd();
    }

    private static async Task<List<DeviceView>> ListAsync(
        IReadOnlyList<Uri> servers, ListDevicesRequest request, CancellationToken cancellation)
    {
        using var connection = new OperatorConnection(servers);
        List<DeviceView> devices = [];
        ListDevicesResponse page;
        do
        {
            page = await connection.CallAsync((silo, options) => silo.ListDevicesAsync(request, options), cancellation);
            devices.AddRange(page.Devices);
            request.Skip = (uint)devices.Count;
        }
        while (page.Devices.Count > 0 && devices.Count < page.Total);

        // A device that arrives between two pages shifts another onto both.
        return [.. devices.Distinct()];
    }

    private static object?[] RowOf(DeviceView device) =>
    [
        device.Id,
        device.Station.Length > 0 ? device.Station : null,
        device.HasSlot ? device.Slot : null,
        device.HasPowerDbm ? device.PowerDbm : null,
        device.HasMarginDb ? device.MarginDb : null,
        device.HasPreamble ? device.Preamble : null,
        device.Problem.Length > 0 ? device.Problem : null,
    ];

    private static IEnumerable<string> Describe(FigureTable table, DeviceView[] devices)
    {
        static string Shown(object? cell) => cell is double decibels ? $"{decibels:0.0}" : $"{cell}";

        int troubled = devices.Count(device => device.Problem.Length > 0);
        return Summaries.Columns(Header, table.Rows.Select(row => Array.ConvertAll(row, Shown)))
            .Append($"{Words.Count(devices.Length, "device")}, {troubled} with a problem.");
    }
}
