using IoTRan.Access.Traffic;

namespace IoTRan.Formats;

/// <summary>Reads slot,device: a row for each time that a device was active.</summary>
public static class TraceReader
{
    /// <summary>Few enough that a double counts them exactly.</summary>
    public const long MostSlots = 1_000_000_000_000_000;

    private const int LeastSlotsToJudge = 30;

    /// <param name="input">The file.</param>
    /// <param name="devices">Gains the file's devices.</param>
    /// <param name="length">The trace's slots, if the user gave them, and the option that did.</param>
    public static FileRows<Activation> Parse(
        TextInput input, DeviceNumbers devices, (long Slots, string Option)? length = null)
    {
        var table = new BlockTable(input, AccessColumns.Trace);
        Activation ReadRow(TableRow row)
        {
            long slot = table.WholeNumber(row, AccessColumns.Slot, most: MostSlots - 1);
            if (length is var (slots, option) && slot >= slots)
            {
                throw table.Fault(row, AccessColumns.Slot, $"is beyond {option} {slots}, as slots count from 0.");
            }

            if (table.Text(row, BlockColumn.Device).TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "sum")
            {
                throw table.Fault(row, BlockColumn.Device, "looks like a row of totals. If it is a device, rename it.");
            }

            return new Activation(slot, devices.Add(table.Id(row, BlockColumn.Device)));
        }

        FileRows<Activation> trace = table.Read(ReadRow, "time that a device was active");
        return trace with { Warnings = [.. trace.Warnings, .. LongSilence(input.Name, trace.Rows)] };
    }

    // Times given as slots, or one mistyped slot, would thin out every figure unnoticed.
    private static IEnumerable<string> LongSilence(string name, IReadOnlyList<Activation> activations)
    {
        long[] busy = [.. activations.Select(each => each.Slot).Distinct().Order()];
        (long before, long after) = busy.Prepend(-1).Zip(busy).MaxBy(gap => gap.Second - gap.First);
        return busy.Length >= LeastSlotsToJudge && after - before > busy[^1] / 2
            ? [$"{name}: slots {before + 1} to {after - 1} are empty, and count. If they should not, number the slots from 0."]
            : [];
    }
}
