using IoTRan.Api;
using IoTRan.Radio.Propagation;

namespace IoTRan.Formats;

/// <summary>A station hears a device with this path gain. With no station, the row only says that the device exists.</summary>
public readonly record struct GainRow(
    string Device, string? Station, double GainDb, LinkStatistics? Statistics = null);

/// <summary>Reads device,station,gain_db.</summary>
public static class GainsReader
{
    private static readonly BlockColumn Device = BlockColumn.Device;
    private static readonly BlockColumn Station = BlockColumn.StationOfDevice;
    private static readonly BlockColumn GainDb = new("gain_db", "gaindb", "gain", "pathgaindb", "pathgain");

    public static BlockColumn[] Columns => [Device, Station, GainDb];

    public static FileRows<GainRow> Parse(TextInput input)
    {
        var table = new BlockTable(input, Columns);
        return table.Read(row => ReadRow(table, row), row => (row.Device, row.Station), "device and station");
    }

    private static GainRow ReadRow(BlockTable table, TableRow row)
    {
        string device = table.Id(row, Device);
        if (table.Text(row, Station).Length == 0 && table.Text(row, GainDb).Length == 0)
        {
            return new GainRow(device, Station: null, double.NegativeInfinity);
        }

        string station = table.Id(row, Station);
        return table.Number(row, GainDb, mayHaveThousands: false) switch
        {
            > 0 => throw table.Fault(row, GainDb, "is positive. Give the path gain: a loss of 80 dB is -80."),
            < HeardRules.LowestGainDb => throw table.Fault(row, GainDb, $"is below {HeardRules.LowestGainDb}, so it is no gain."),
            double gainDb => new GainRow(device, station, gainDb),
        };
    }
}
