using System.Globalization;
using System.Numerics;

namespace IoTRan.Radio;

/// <summary>Ids are in numeric order if all are whole numbers, and otherwise in ordinal order.</summary>
public static class Ids
{
    public static string[] Sorted(IEnumerable<string> ids)
    {
        string[] ordinal = [.. ids.Order(StringComparer.Ordinal)];
        return Array.TrueForAll(ordinal, id => NumberOf(id) is not null) ? [.. ordinal.OrderBy(NumberOf)] : ordinal;
    }

    private static BigInteger? NumberOf(string id) =>
        BigInteger.TryParse(id, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
