namespace IoTRan.Formats;

/// <summary>The ways in which a file can say which devices are active together.</summary>
public enum AccessFormat
{
    Pairs,
    Trace,
    Log,
    Lorawan,
}

/// <summary>What the files about random access share.</summary>
public static class AccessColumns
{
    public static BlockColumn Slot { get; } = new("slot", "slotindex", "slotid", "slotnumber", "timeslot");

    public static BlockColumn DeviceA { get; } = new("device_a", "devicea", "device1", "devicei", "a", "i");

    public static BlockColumn DeviceB { get; } = new("device_b", "deviceb", "device2", "devicej", "b", "j");

    public static BlockColumn Probability { get; } = new("probability", "prob", "p", "jointprobability", "weight");

    public static BlockColumn[] Pairs => [DeviceA, DeviceB, Probability];

    public static BlockColumn[] Rates => [BlockColumn.Device, Probability];

    public static BlockColumn[] Trace => [Slot, BlockColumn.Device];

    /// <summary>
    /// Null if the input's start is like none. Part of a pair file's header will do: its reader names the rest.
    /// </summary>
    public static AccessFormat? FormatOf(TextInput input) => input switch
    {
        _ when LoRaFiles.Recognises(input) => AccessFormat.Lorawan,
        _ when BlockTable.Find(input, Trace) is not null => AccessFormat.Trace,
        _ when BlockTable.FindPartly(input, Pairs) is not null => AccessFormat.Pairs,
        _ when LogColumns.Find(input) is not null => AccessFormat.Log,
        _ => null,
    };

    public static double Chance(this BlockTable table, TableRow row)
    {
        double chance = table.Number(row, Probability, mayHaveThousands: false);
        return chance is >= 0 and <= 1 ? chance : throw table.Fault(row, Probability, "is no probability. Give 0 to 1.");
    }
}
