using System.Globalization;

namespace IoTRan.Formats;

/// <summary>What a time that is a plain number counts. Days are a spreadsheet's, from 1900.</summary>
public enum TimeUnit
{
    S,
    Ms,
    Us,
    Ns,
    Days,
}

/// <summary>Reads a time that is written as a number.</summary>
internal static class CountedTime
{
    private const decimal SpreadsheetDaysTo1970 = 25_569;

    public static bool IsNumber(string text) => Number(text) is not null;

    /// <summary>A decimal, since a double cannot hold nanoseconds since 1970. One comma is a decimal comma.</summary>
    public static decimal? Number(string text) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
            : null;

    /// <summary>Too small for a Unix time in any unit.</summary>
    public static bool IsSmall(decimal number) => number < 3e8m;

    /// <summary>The one unit in which the number is a Unix time from 1980 to 2200, if there is any.</summary>
    public static TimeUnit? UnixUnitOf(decimal number) => number switch
    {
        >= 3e8m and < 7.2e9m => TimeUnit.S,
        >= 3e11m and < 7.2e12m => TimeUnit.Ms,
        >= 3e14m and < 7.2e15m => TimeUnit.Us,
        >= 3e17m and < 7.2e18m => TimeUnit.Ns,
        _ => null,
    };

    public static DateTime? OfUnix(string text) =>
        Number(text) is { } number && UnixUnitOf(number) is { } unit ? In(number, unit) : null;

    public static DateTime? In(decimal number, TimeUnit unit) => unit switch
    {
        TimeUnit.S => TimeText.SinceEpoch(number, TimeSpan.TicksPerSecond),
        TimeUnit.Ms => TimeText.SinceEpoch(number, TimeSpan.TicksPerMillisecond),
        TimeUnit.Us => TimeText.SinceEpoch(number, TimeSpan.TicksPerMicrosecond),
        TimeUnit.Ns => TimeText.SinceEpoch(number, 1m / TimeSpan.NanosecondsPerTick),
        _ => OfDays(number),
    };

    private static DateTime? OfDays(decimal days) =>
        days is < SpreadsheetDaysTo1970 or > 100_000 ? null : DateTime.FromOADate((double)days);
}
