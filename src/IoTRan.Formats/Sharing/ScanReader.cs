using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

public readonly record struct ScanRow(string Station, ChannelScan Scan);

/// <summary>Reads station,channel,dbm, with peak_dbm and busy if it has them. A station may scan a channel many times.</summary>
public static class ScanReader
{
    // A radio may round its peak and its mean differently.
    private const double RoundingDb = 1;

    private static readonly BlockColumn Peak = new("peak_dbm", "peak", "maxdbm", "peakrssi", "maxrssi", "rssimax");
    private static readonly BlockColumn Busy = new("busy", [.. TruthReader.Busy.Aliases, "occupancy", "busyshare"]);

    public static BlockColumn[] Columns => [SpectrumPlans.Station, BlockColumn.Channel, EnergyReader.Level];

    public static FileRows<ScanRow> Parse(TextInput input, ChannelNumbers channels)
    {
        BlockTable table = new BlockTable(input, Columns).WithOptional(Peak, Busy);
        var stations = new DeviceNumbers();
        return table.Read(
            row => new ScanRow(stations.Kept(table.Id(row, SpectrumPlans.Station)), ReadScan(table, row, channels)),
            "station and channel");
    }

    private static ChannelScan ReadScan(BlockTable table, TableRow row, ChannelNumbers channels)
    {
        double channel = table.Number(row, BlockColumn.Channel);
        if (!channels.Has(channel))
        {
            throw table.Fault(row, BlockColumn.Channel, channels.Problem);
        }

        double meanDbm = EnergyReader.Dbm(table, row, EnergyReader.Level);
        double? peakDbm = table.Gives(row, Peak) ? EnergyReader.Dbm(table, row, Peak) : null;
        if (peakDbm < meanDbm - RoundingDb)
        {
            throw table.Fault(row, Peak, $"is below the mean of {meanDbm} dBm. Check that the columns are not swapped.");
        }

        return new ChannelScan((int)channel, meanDbm, peakDbm is double.NaN ? null : peakDbm, ReadBusy(table, row));
    }

    // A single sample may say yes or no.
    private static double? ReadBusy(BlockTable table, TableRow row)
    {
        if (!table.Gives(row, Busy))
        {
            return null;
        }

        string text = table.Text(row, Busy);
        return char.IsLetter(text[0]) && TruthReader.IsBusy(text) is { } isBusy ? (isBusy ? 1 : 0) : table.Share(row, Busy);
    }
}
