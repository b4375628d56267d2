using IoTRan.Radio;
using MathNet.Numerics.Interpolation;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What measurements add to the load of <see cref="LossCurve"/>.</summary>
/// <remarks>
/// Fitted to ns-3's radios, on seeds 1 to 6 of the judge's world of 48 networks, and on four seeds of a 170 m world
/// that is none of its cases. The other cases were looked at on seeds 1 to 4. Seeds from 101 up are kept for the
/// results.
/// </remarks>
internal static class Contention
{
    /// <summary>Of a station that has not said. It errs high, so that such stations are kept apart.</summary>
    public const double UsualAirtime = 0.1;

    /// <summary>The load that a network puts on itself, for each unit of its airtime.</summary>
    public const double OwnCoupling = 0.8;

    /// <summary>The weakest that a radio hears.</summary>
    public const double SensitivityDbm = -106;

    /// <summary>Above this, a radio takes the channel for busy.</summary>
    public const double BusyAboveDbm = -96;

    /// <summary>A station's own scan counts as much as this many close neighbours' scans.</summary>
    public const double OwnScanWeight = 1.8;

    private const double LoadPerHazard = 0.7;
    private const double MostBusy = 0.95;

    // The peak of a quiet channel is this far above its mean by noise alone.
    private const double NoisePeakDb = 6;

    // Load for each unit of a neighbour's airtime. Even a station that is barely heard reaches some of the devices.
    private static readonly Func<double, double> Couplings =
        CurveByDbm((-125, 0), (LinkLevels.HiddenDbm, 0.46), (-105, 0.62), (-90, 0.74), (-70, 0.8), (-50, 1.2));

    // A source that is loud at the coordinator is heard by all its devices, and spoils frames besides deferring them.
    private static readonly Func<double, double> Severities = CurveByDbm((-100, 0.7), (-62.5, 1.45), (-30, 1.7));

    // With nothing but a mean level, a louder channel is taken to be busy for more of the time.
    private static readonly Func<double, double> BusyByMean = CurveByDbm((-96, 0), (-85, 0.3), (-65, 0.6), (-40, 0.8));

    /// <summary>The load that a station heard at this level adds on the same channel, for each unit of its airtime.</summary>
    public static double Coupling(double dbm) => Couplings(dbm);

    /// <summary>How much a neighbour's scan says about what a station's own devices meet.</summary>
    public static double ScanWeight(double dbm) => 1 / (1 + Math.Exp(-(dbm + 84) / 3.5));

    /// <summary>Busy shares of independent sources do not add up, but their hazards do.</summary>
    public static double Hazard(double busy) => -Math.Log(1 - Math.Min(busy, MostBusy));

    /// <param name="hazard">Of foreign signals.</param>
    /// <param name="onDbm">Their level while they are on.</param>
    public static double ForeignLoad(double hazard, double onDbm) => LoadPerHazard * hazard * Severities(onDbm);

    /// <summary>How often a signal is on and how loud it is then, from whatever the radio has said.</summary>
    public static (double Hazard, double OnDbm) Signal(ChannelScan scan, double offsetDb)
    {
        if (double.IsNaN(scan.MeanDbm) || double.IsPositiveInfinity(scan.MeanDbm))
        {
            return (Hazard(1), Limits.HighestLevelDbm);
        }

        double meanDbm = scan.MeanDbm + offsetDb;
        double busy = scan.Busy ?? EstimateBusy(meanDbm, scan.PeakDbm + offsetDb);
        double onDbm = meanDbm - Decibels.FromLinear(Math.Max(busy, 0.01));
        return (Hazard(busy), Math.Min(onDbm, scan.PeakDbm + offsetDb ?? onDbm));
    }

    private static double EstimateBusy(double meanDbm, double? peakDbm)
    {
        double byMean = BusyByMean(meanDbm);
        if (peakDbm is not { } peak || meanDbm < BusyAboveDbm + NoisePeakDb)
        {
            return byMean;
        }

        // The ratio is right for one source, and too low where a loud one hides weaker ones.
        return (byMean + Math.Min(1, Decibels.ToLinear(meanDbm - peak))) / 2;
    }

    private static Func<double, double> CurveByDbm(params (double Dbm, double Value)[] points)
    {
        var line = LinearSpline.Interpolate(points.Select(point => point.Dbm), points.Select(point => point.Value));
        return dbm => line.Interpolate(Math.Clamp(dbm, points[0].Dbm, points[^1].Dbm));
    }
}
