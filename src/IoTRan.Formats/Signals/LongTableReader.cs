using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>Reads device,station,rssi: a row for each reading. A K7 trace is one, under a line of JSON.</summary>
public static class LongTableReader
{
    private static readonly BlockColumn Device = new(
        "device",
        [
            .. BlockColumn.Device.Aliases, "src", "source", "tx", "txid", "transmitter", "sender", "from", "nodeid", "sensor",
            "sensorid", "tag", "tagid", "devicename", "client", "location",
        ]);

    private static readonly BlockColumn Station = new(
        "station",
        [
            .. BlockColumn.StationOfDevice.Aliases, "dst", "destination", "rx", "rxid", "receiver", "receiverid", "to", "gw",
            "gwid", "gatewayeui", "ap", "bssid", "anchor", "beacon", "cell", "cellid",
        ]);

    public static BlockColumn Rssi { get; } = new(
        "rssi", "rssidbm", "meanrssi", "avgrssi", "rssimean", "rss", "rssdbm", "rsrp", "rsrpdbm", "rxpowerdbm", "rxpower",
        "signalstrength", "signaldbm", "signal", "leveldbm", "level", "dbm");

    public static BlockColumn[] Columns => [Device, Station, Rssi];

    /// <summary>Whether a header names signal strengths, whatever else it lacks.</summary>
    public static bool HasLevels(TextInput input) =>
        Table.Find(input, header => header.Length > 1 && Rssi.IsIn(header)) is not null;

    /// <summary>Where a header has one of the names that signal strengths go by in such a table.</summary>
    public static int[] LevelPlaces(string[] header) => Rssi.PlacesIn(header);

    public static bool IsK7(TextInput input) =>
        input.Start.StartsWith('{') && BlockTable.Find(input, Columns) is { Header.Line: 2 };

    /// <summary>Whether its columns are named as those of nodes that hear each other, such as src and dst.</summary>
    public static bool IsMesh(TextInput input) => BlockTable.Find(input, Columns) is { } table
        && ColumnNames.Plain(table.WrittenNames[Device.PlacesIn(table.Header.Fields)[0]]) is "src" or "source" or "from";

    public static SignalReadings Read(TextInput input, SignalSettings settings, Action<TableRow>? onRow = null)
    {
        var table = new BlockTable(input, Columns);
        var frames = new FrameColumns(table, settings);
        var cells = new RssiCells(table.Table, table.Table.Sample.Select(row => table.Text(row, Rssi)), settings.NotHeard);
        (BlockColumn sender, BlockColumn receiver) = settings.IsTransposed ? (Station, Device) : (Device, Station);
        bool isMesh = !settings.AreLinks && IsMesh(input);
        var readings = new SignalReadings(input.Name, settings.AssumedPowerDbm);
        table.Scan(row =>
        {
            string device = table.Id(row, sender);
            onRow?.Invoke(row);
            CellKind kind = cells.Read(table.Text(row, Rssi), row.Line, out double dbm);
            if (kind == CellKind.Malformed)
            {
                throw table.Fault(row, Rssi, RssiCells.Advice);
            }

            if (settings.AreLinks && table.Gives(row, receiver))
            {
                readings.AddStation(table.Id(row, receiver));
            }

            // Among nodes that all hear each other, those that the user calls stations are no devices.
            if (isMesh && settings.Stations.IsGiven && settings.Stations.Match(device))
            {
                input.Skip(row.Line, table.Fault(row, sender, "is a station.", "sent by a station"));
                return;
            }

            (double sent, double received) = frames.Frames(row);
            frames.NoteCounter(row, device);
            if (kind != CellKind.Reading || received == 0)
            {
                string listener = table.Text(row, receiver);
                if (StationValidator.IsUsableId(listener) && settings.Stations.Match(listener))
                {
                    readings.AddWithoutLevel(device, listener, sent, received: 0);
                }

                string reason = kind == CellKind.NearMarker ? RssiCells.NearMarkerReason : "not heard";
                input.Skip(row.Line, table.Fault(row, Rssi, "is taken for \"not heard\".", reason));
            }
            else if (table.Id(row, receiver) is var station && settings.Stations.Match(station))
            {
                readings.Add(device, station, frames.SignalDbm(row, dbm), frames.PowerDbm(row), sent, received);
            }
            else
            {
                input.Skip(row.Line, table.Fault(row, receiver, "is not among --only-stations.", "other station"));
            }

            readings.AddDevice(device);
        }).WarnOfSkipped();

        foreach ((string device, long sent) in frames.SentByCounters())
        {
            readings.AddSent(device, sent);
        }

        if (isMesh)
        {
            WarnOfNodes(input, readings);
        }

        return readings;
    }

    private static void WarnOfNodes(TextInput input, SignalReadings readings)
    {
        if (readings.Stations.Intersect(readings.Devices).Count() is > 0 and int both)
        {
            input.Warn($"{input.Name}: {both} ids both send and receive. Each is taken for a device and a station, which may "
                + "be told to do both in one slot. To name the real stations, give --only-stations.");
        }
    }
}
