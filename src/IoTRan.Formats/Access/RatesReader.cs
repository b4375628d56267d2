namespace IoTRan.Formats;

/// <summary>How likely a device is to be active in a slot.</summary>
public readonly record struct RateRow(int Device, double Chance, int Line);

/// <summary>Reads device,probability.</summary>
public static class RatesReader
{
    public static FileRows<RateRow> Parse(TextInput input, DeviceNumbers devices)
    {
        var table = new BlockTable(input, AccessColumns.Rates);
        RateRow ReadRow(TableRow row)
        {
            (string id, double chance) = (table.Id(row, BlockColumn.Device), table.Chance(row));
            return new RateRow(devices.Add(id), chance, row.Line);
        }

        return table.Read(ReadRow, row => row.Device, "device");
    }
}
