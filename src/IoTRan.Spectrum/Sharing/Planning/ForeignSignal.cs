using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// A source as one station hears it: its power over its whole channel, and the share of time that it is on.
/// </summary>
internal readonly record struct ForeignSignal(ListedChannel Channel, double Milliwatts, double Airtime)
{
    public const double QuietDbm = -100;

    /// <summary>What a scan of the band would show of these.</summary>
    public static IEnumerable<ChannelScan> ScanOf(BandPlan plan, IEnumerable<ForeignSignal> heard)
    {
        ForeignSignal[] signals = [.. heard.Where(signal => signal.Airtime > 0)];
        double quietMw = Decibels.ToLinear(QuietDbm);
        foreach (int number in plan.Numbers)
        {
            ListedChannel channel = plan.Channel(number);
            (double meanMw, double peakMw, double idle) = (0, 0, 1);
            foreach (ForeignSignal signal in signals)
            {
                double withinMw = signal.Milliwatts * channel.ShareOf(signal.Channel);
                meanMw += withinMw * signal.Airtime;
                peakMw = Math.Max(peakMw, withinMw);
                idle *= withinMw > quietMw ? 1 - signal.Airtime : 1;
            }

            double peakDbm = Decibels.FromLinear(quietMw + Math.Max(peakMw, meanMw));
            yield return new ChannelScan(number, Decibels.FromLinear(quietMw + meanMw), peakDbm, Busy: 1 - idle);
        }
    }
}
