using IoTRan.Access.Model;

namespace IoTRan.Formats;

/// <summary>Reads device_a,device_b,probability. A pair may be given twice, in either order, if its values agree.</summary>
public static class PairsReader
{
    public static FileRows<DevicePair> Parse(TextInput input, DeviceNumbers devices)
    {
        var table = new BlockTable(input, AccessColumns.Pairs);
        List<DevicePair> pairs = [];
        Dictionary<(int Low, int High), (int Place, int Line)> seen = [];
        BadRows badRows = table.Scan(row =>
        {
            (string firstId, string secondId) = (table.Id(row, AccessColumns.DeviceA), table.Id(row, AccessColumns.DeviceB));
            double chance = table.Chance(row);
            if (firstId == secondId && chance > 0)
            {
                throw table.Fault(row, AccessColumns.DeviceB, "is paired with itself. Give two different devices.");
            }

            // With 0, as on the diagonal of a matrix, the row only says that the device exists.
            (int first, int second) = (devices.Add(firstId), devices.Add(secondId));
            (int, int) key = (Math.Min(first, second), Math.Max(first, second));
            if (first == second)
            {
                return;
            }

            if (seen.TryAdd(key, (pairs.Count, row.Line)))
            {
                pairs.Add(new DevicePair(first, second, chance));
            }
            else if (pairs[seen[key].Place].Weight is var earlier && earlier != chance)
            {
                string problem = $"differs from this pair's {earlier} on line {seen[key].Line}.";
                throw table.Fault(row, AccessColumns.Probability, problem);
            }
        });
        return devices.Count > 0 ? new FileRows<DevicePair>(pairs, badRows.Count, badRows.Warnings) : throw table.NoRows("pair");
    }
}
