using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What a radio's scans show on one channel.</summary>
/// <param name="Hit">The chance that a try meets a foreign signal. Unlike a load, it is steady near saturation.</param>
/// <param name="LastDbm">The mean level in the last scan. NaN if the receiver overflowed, or is not calibrated.</param>
public sealed record ScannedChannel(CusumMean Hit, double LastDbm)
{
    /// <summary>In place of <see cref="LastDbm"/>, from a receiver that is not calibrated.</summary>
    public double? LastAboveFloorDb { get; init; }

    /// <summary>0 in a record that was stored without a count.</summary>
    public long Scans { get; init; }

    /// <summary>From the first of those to the last.</summary>
    public long WatchedMs { get; init; }

    /// <summary>That of the last scan.</summary>
    public long AheadMs { get; init; }

    /// <summary>Null unless its last scan had a level.</summary>
    public ChannelReadings? Readings() => (LastAboveFloorDb ?? LastDbm) is var db && double.IsFinite(db)
        ? new ChannelReadings(db, db, IsAboveFloor: LastAboveFloorDb is not null, Scans, WatchedMs)
        : null;

    public static ScannedChannel After(ScannedChannel? before, CusumMean hit, ChannelScan scan, double offsetDb)
    {
        long watchedMs = before is { Scans: > 0 }
            ? before.WatchedMs + Math.Max(0, hit.AtMs - before.Hit.AtMs)
                + Math.Clamp(scan.AheadMs - before.AheadMs, 0, LevelSample.LongestMs)
            : 0;
        return new ScannedChannel(hit, scan.Floor is null ? scan.MeanDbm + offsetDb : double.NaN)
        {
            LastAboveFloorDb = scan.MeanDbm - scan.Floor?.Db,
            Scans = (before?.Scans ?? 0) + 1,
            WatchedMs = watchedMs,
            AheadMs = scan.AheadMs,
        };
    }
}

/// <summary>What a scan would read on a channel from the network's other stations alone.</summary>
public readonly record struct KnownTraffic(double Hazard, double MeanMw);

/// <summary>A radio's scans, by place in the band, without the traffic of its neighbours, which moves when they do.</summary>
public sealed record ScanHistory(ScannedChannel?[] Channels)
{
    private const double LeastSpread = 0.025;
    private const double RelativeSpread = 0.1;

    // Less than this could hide in a scan's noise.
    private const double LeastTellingHazard = 0.04;
    private const int LeastTellingChannels = 2;

    // The level that is assumed of a foreign signal where a neighbour drowns it.
    private const double UsualOnDbm = -85;

    /// <summary>NaN where nothing has been measured.</summary>
    public double[] Loads() =>
        Array.ConvertAll(Channels, channel => Math.Max(0, -Math.Log(1 - channel?.Hit.Value ?? double.NaN)));

    /// <summary>Null if there has been no scan.</summary>
    public long? LatestAtMs() => Channels.Max(channel => channel?.Hit.AtMs);

    public (ScanHistory Scans, bool IsNews) With(
        ChannelScan[] scan, KnownTraffic[] traffic, SharedBand band, double offsetDb, long nowMs)
    {
        (int Place, double Hazard, double OnDbm)[] signals = Array.ConvertAll(scan, each =>
        {
            // Levels that are not dBm are placed so that the model finds a signal where the receiver does.
            double shiftDb = each.Floor?.OffsetTo(Contention.BusyAboveDbm) ?? offsetDb;
            (double hazard, double onDbm) = Contention.Signal(each, shiftDb);
            return (band.PlaceOf(each.Channel), hazard, onDbm);
        });

        // Some radios report foreign energy only. Their scans lack traffic that they could not have missed.
        double[] found =
        [
            .. signals.Where(signal => traffic[signal.Place].Hazard >= LeastTellingHazard)
                .Select(signal => signal.Hazard / traffic[signal.Place].Hazard),
        ];
        bool showsTraffic = found.Length >= LeastTellingChannels && found.Count(share => share < 0.3) <= found.Length / 8;

        ScannedChannel?[] channels = [.. Channels];
        bool isNews = false;
        foreach (((int place, double hazard, double onDbm), ChannelScan reading) in signals.Zip(scan))
        {
            (double load, double doubt) = showsTraffic
                ? WithoutTraffic(hazard, onDbm, traffic[place])
                : (Contention.ForeignLoad(hazard, onDbm), 0.3 * Math.Min(hazard, traffic[place].Hazard));
            CusumMean? before = channels[place]?.Hit;
            double hit = 1 - Math.Exp(-load);
            double spread = LeastSpread + (RelativeSpread * Math.Max(0, before?.Mean ?? hit));
            (CusumMean value, bool isChange) = CusumMean.After(before, hit, spread, nowMs, doubt * Math.Exp(-load / 2));
            channels[place] = ScannedChannel.After(channels[place], value, reading, offsetDb + band.LevelOffsetDb);
            isNews |= isChange;
        }

        return (new ScanHistory(channels), isNews);
    }

    private static (double Load, double Doubt) WithoutTraffic(double hazard, double onDbm, KnownTraffic traffic)
    {
        double meanMw = Decibels.ToLinear(onDbm) * (1 - Math.Exp(-hazard));
        double drowned = meanMw > 0 ? Math.Min(1, 2 * traffic.MeanMw / meanMw) : 0;
        double foreignDbm = double.Lerp(onDbm, Math.Min(onDbm, UsualOnDbm), drowned);

        // A load below 0 is kept, so that the errors of many scans cancel.
        double load = Contention.ForeignLoad(hazard - traffic.Hazard, foreignDbm);
        return (load, 0.3 * (traffic.Hazard + (drowned * Math.Abs(load))));
    }
}
