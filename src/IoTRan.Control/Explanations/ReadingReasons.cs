using IoTRan.Api.V1;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Control.Explanations;

/// <summary>Says what a station's radio read on a channel, on which scale, and for how long it has watched.</summary>
internal static class ReadingReasons
{
    /// <summary>In an exclusive network.</summary>
    public static string For(ChannelAccount account)
    {
        if (account.Readings is not { ThresholdDb: { } thresholdDb } readings)
        {
            return "the verdict rests on its neighbours' measurements";
        }

        string threshold = readings.IsAboveFloor ? $"{thresholdDb:0.0} dB above it" : $"{thresholdDb:0.0} dBm";
        string last = $"{Level(readings.LastDb, readings)} {Duration(account.AgeMs ?? 0)} ago";
        if (readings.Count == 1)
        {
            return $"it was seen only once, at {last}, against a threshold of {threshold}";
        }

        string mean = $"its mean is {Level(readings.MeanDb, readings)}, against a threshold of {threshold}";
        string burst = readings is { SinceBurstMs: { } sinceMs } && readings.LastDb <= thresholdDb
            ? $"a signal was on {Duration(sinceMs)} before the last reading, and may be back; "
            : "";
        return $"{burst}{mean}; the last reading was {last}; {Watch(readings, "readings")}";
    }

    /// <summary>A shared network's reason, with the station's own last scan if it has one.</summary>
    public static string WithScan(string reason, ChannelAccount account)
    {
        if (account.Readings is not { } readings)
        {
            return reason;
        }

        string last = $"{Level(readings.LastDb, readings)} {Duration(account.AgeMs ?? 0)} ago";
        return readings.Count switch
        {
            0 => $"{reason}; the last scan read {last}",
            1 => $"{reason}; it was seen only once, at {last}",
            _ => $"{reason}; the last scan read {last}; {Watch(readings, "scans")}",
        };
    }

    public static void AddFigures(ExplainChannelResponse response, ChannelReadings readings)
    {
        (double meanDb, double lastDb) = (Math.Round(readings.MeanDb, 1), Math.Round(readings.LastDb, 1));
        (response.Readings, response.WatchedMs) = ((ulong)readings.Count, (ulong)readings.WatchedMs);
        if (!readings.IsAboveFloor)
        {
            (response.LevelDbm, response.LastDbm) = (meanDb, lastDb);
            return;
        }

        (response.AboveFloorDb, response.LastAboveFloorDb) = (meanDb, lastDb);
        if (readings.ThresholdDb is { } thresholdDb)
        {
            response.BusyAboveFloorDb = Math.Round(thresholdDb, 1);
        }
    }

    private static string Level(double db, ChannelReadings readings) => readings.IsAboveFloor
        ? $"{Math.Abs(db):0.0} dB {(Math.Round(db, 1) < 0 ? "below" : "above")} the noise floor"
        : $"{db:0.0} dBm";

    private static string Watch(ChannelReadings readings, string unit) =>
        $"it has been watched for {Duration(readings.WatchedMs)}, in {readings.Count} {unit}";

    private static string Duration(long ms) => ms switch
    {
        < 1000 => $"{ms} ms",
        < 120_000 => $"{ms / 1000.0:0.#} s",
        < 7_200_000 => $"{ms / 60_000} min",
        _ => $"{ms / 3_600_000} h",
    };
}
