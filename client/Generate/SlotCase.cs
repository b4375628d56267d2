using System.CommandLine;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Cli.Generate;

/// <summary>The paper's grid of cells, at any size.</summary>
internal static class SlotCase
{
    private const int DefaultDevices = 300;
    private const int MostDevices = 1_000_000;

    private static readonly Option<int?> Devices = NumberOption.Within(
        "--devices", "K", 1, MostDevices, $"How many. Default: {GridNetwork.PaperDevicesPerCell} per cell, or {DefaultDevices}.");

    private static readonly Option<int?> Side = NumberOption.Within(
        "--side", "N", 1, 500, $"Cells along each side. Default: one cell for every {GridNetwork.PaperDevicesPerCell} devices.");

    private static readonly Option<double?> CellM =
        NumberOption.Within("--cell-m", "M", 5.0, 10_000, $"The side of a cell. Default: {GridNetwork.PaperCellM}.");

    public static Option[] Options => [Devices, Side, CellM];

    public static GeneratedCase Generate(ParseResult parsed, int seed)
    {
        int? devices = parsed.GetValue(Devices);
        double cells = (double)(devices ?? DefaultDevices) / GridNetwork.PaperDevicesPerCell;
        int side = parsed.GetValue(Side) ?? Math.Max(1, (int)Math.Round(Math.Sqrt(cells)));
        Deployment network = GridNetwork.Generate(side, seed, devices, parsed.GetValue(CellM) ?? GridNetwork.PaperCellM);
        static IEnumerable<object?[]> RowsOf(string kind, IEnumerable<Site> sites) =>
            sites.Select(object?[] (site) => [kind, site.Id, site.X, site.Y]);

        var gains = CaseFile.Csv("gains.csv", ["device", "station", "gain_db"], _ =>
            network.MeasurablePairs(SlotParameters.Default).Select(object?[] (pair) => [pair.Device, pair.Station, pair.GainDb]));
        var positions = CaseFile.Csv("positions.csv", ["kind", "id", "x", "y"], _ =>
            RowsOf("station", network.Stations).Concat(RowsOf("device", network.Devices)));
        return new(
            $"{Words.Count(network.Devices.Count, "device")}, {Words.Count(network.Stations.Count, "station")}",
            [gains, positions],
            [gains, "--positions", positions]);
    }
}
