using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>What an operator is told of a station's own readings of one channel.</summary>
/// <param name="MeanDb">The level that the verdict rests on.</param>
/// <param name="LastDb">The latest reading.</param>
/// <param name="IsAboveFloor">The two are decibels above the receiver's noise floor, and not dBm.</param>
/// <param name="Count">How many readings there have been.</param>
/// <param name="WatchedMs">From the first to the last.</param>
public sealed record ChannelReadings(double MeanDb, double LastDb, bool IsAboveFloor, long Count, long WatchedMs)
{
    /// <summary>On the same scale. Null in a shared network, which has none.</summary>
    public double? ThresholdDb { get; init; }

    /// <summary>Null unless a burst still keeps the channel busy. It counts up to the latest reading.</summary>
    public int? SinceBurstMs { get; init; }

    /// <summary>Null unless the channel has a fresh level.</summary>
    public static ChannelReadings? Of(LevelEstimator levels, int channel, double thresholdDbm)
    {
        if (!levels.IsMeasured(channel))
        {
            return null;
        }

        double shiftDb = (levels.BusyAboveFloorDb - thresholdDbm) ?? 0;
        return new ChannelReadings(
            Decibels.FromLinear(levels.LevelMw(channel)) + shiftDb,
            Decibels.FromLinear(levels.LastMw(channel)) + shiftDb,
            IsAboveFloor: levels.BusyAboveFloorDb is not null,
            levels.TimesOf(channel).Count,
            levels.TimesOf(channel).WatchedMs)
        {
            ThresholdDb = thresholdDbm + shiftDb,
            SinceBurstMs = levels.SinceBurstMs(channel),
        };
    }
}
