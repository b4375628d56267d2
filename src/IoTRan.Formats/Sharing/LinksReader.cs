namespace IoTRan.Formats;

/// <summary>Reads station,neighbour,dbm: the level at which a station hears another.</summary>
public static class LinksReader
{
    private const string Advice = "is no level. Give dBm from -160 to below 0, and no row for a neighbour that is not heard.";

    private static readonly BlockColumn Station = new("station", [.. SpectrumPlans.Station.Aliases, "node", "ap", "receiver"]);
    private static readonly BlockColumn Neighbour = new("neighbour", "neighbor", "neighbourid", "neighborid", "peer", "hears");
    private static readonly BlockColumn Level = new("dbm", [LongTableReader.Rssi.Name, .. LongTableReader.Rssi.Aliases]);

    public static bool Recognises(TextInput input) => BlockTable.Find(input, Station, Neighbour, Level) is not null;

    /// <summary>The neighbours are the readings' devices.</summary>
    public static SignalReadings Read(TextInput input, SignalSettings settings)
    {
        var table = new BlockTable(input, Station, Neighbour, Level);

        // A link that is not heard needs no row, so nothing is a marker unless the user says so.
        IReadOnlyList<double> markers = settings.NotHeard ?? [];
        var cells = new RssiCells(table.Table, table.Table.Sample.Select(row => table.Text(row, Level)), markers);
        (BlockColumn listener, BlockColumn sender) = settings.IsTransposed ? (Neighbour, Station) : (Station, Neighbour);
        var readings = new SignalReadings(input.Name);
        table.Scan(row =>
        {
            string station = table.Id(row, listener);
            if (table.Text(row, sender).Length == 0 && !table.Gives(row, Level))
            {
                readings.AddStation(station);
                return;
            }

            string neighbour = table.Id(row, sender);
            if (cells.Read(table.Text(row, Level), row.Line, out double dbm) == CellKind.Reading)
            {
                readings.Add(neighbour, station, dbm);
            }
            else if (RssiCells.Roughly(table.Text(row, Level)) is { } marker && markers.Contains(marker))
            {
                readings.AddStation(station);
                readings.AddDevice(neighbour);
            }
            else
            {
                throw table.Fault(row, Level, Advice);
            }
        }).WarnOfSkipped();
        return readings.Stations.Count > 0 ? readings : throw table.NoRows("link");
    }
}
