using System.Globalization;

namespace IoTRan.Radio;

/// <summary>Counts and times, as every message and summary writes them.</summary>
public static class Words
{
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Time(long unixMs) => InUtc(unixMs, "HH:mm:ss");

    /// <summary>For spans of hours and days.</summary>
    public static string Minute(long unixMs) => InUtc(unixMs, "HH:mm");

    private static string InUtc(long unixMs, string clock) => DateTimeOffset.FromUnixTimeMilliseconds(unixMs)
        .ToString($"yyyy-MM-dd {clock}'Z'", CultureInfo.InvariantCulture);
}
