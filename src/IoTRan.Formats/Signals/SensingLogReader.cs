namespace IoTRan.Formats;

/// <summary>Reads POWDER's JSON, or a wide table such as its CSV, with a row for each time.</summary>
public static class SensingLogReader
{
    private static readonly BlockColumn Transmitter = new("tx_x_coord", "txx", "txlat", "txlatitude");
    private static readonly BlockColumn Truth = new("busy", "truth", "transmitters");

    public static SensingLog Read(TextInput input, SignalSettings settings) =>
        PowderReader.Recognises(input) ? PowderReader.Read(input) : Read(WideTable.Open(input, settings));

    private static SensingLog Read(WideTable wide)
    {
        string[] header = wide.Table.Header.Fields;
        int? PlaceOf(BlockColumn column) => column.PlacesIn(header) is [int first, ..] ? first : null;

        (TimeColumns? times, int? transmitter) = (TimeColumns.Of(wide.Table), PlaceOf(Transmitter));
        BlockTable? truth = Truth.IsIn(header) ? new BlockTable(wide.Table, Truth) : null;
        Dictionary<string, int> places =
            header.Index().DistinctBy(name => name.Item).ToDictionary(name => name.Item, name => name.Index);
        var log = new SensingLog(wide.Table.Input.Name);
        wide.Scan(row =>
        {
            double? Number(string column) => places.TryGetValue(column, out int place) ? RssiCells.Roughly(row.Row[place]) : null;

            string id = times?.TextOf(row.Row) ?? row.Id;
            int? transmitters = (int?)truth?.WholeNumber(row.Row, Truth, most: int.MaxValue)
                ?? (transmitter is { } place ? (RssiCells.Roughly(row.Row[place]) is null or -1 ? 0 : 1) : null);
            log.Add(new SensedSample(id, TimeText.Plain(id) ?? CountedTime.OfUnix(id), transmitters, row.Heard.ToDictionary()));
            foreach ((string receiver, _) in row.Heard)
            {
                // POWDER's x is the latitude.
                log.Locate(receiver, Number($"{receiver}_x"), Number($"{receiver}_y"));
            }
        });
        return log;
    }
}
