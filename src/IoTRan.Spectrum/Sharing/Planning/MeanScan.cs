using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Makes one scan of a station's several.</summary>
public static class MeanScan
{
    /// <summary>One for each channel, in their order: the mean power, the highest peak and the mean busy share.</summary>
    public static ChannelScan[] Of(IEnumerable<ChannelScan> scans) =>
        [.. scans.GroupBy(scan => scan.Channel).OrderBy(channel => channel.Key).Select(channel => OfChannel([.. channel]))];

    private static ChannelScan OfChannel(ChannelScan[] scans)
    {
        if (scans is [var only])
        {
            return only;
        }

        // An overflow stays one. The rounding keeps the order of the scans from changing a plan.
        double meanDbm = Math.Round(Decibels.FromLinear(scans.Average(scan => Decibels.ToLinear(scan.MeanDbm))), 6);
        double? peakDbm = scans.Any(scan => scan.PeakDbm is not null) ? scans.Max(scan => scan.PeakDbm ?? scan.MeanDbm) : null;
        double? busy = scans.Average(scan => scan.Busy) is { } share ? Math.Round(share, 9) : null;
        return new ChannelScan(scans[0].Channel, meanDbm, peakDbm, busy);
    }
}
