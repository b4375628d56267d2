using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using MathNet.Numerics.Distributions;

namespace IoTRan.Slots.Model;

/// <summary>
/// The power that a link needs, and the error that it leaves, when its gain is a mean of frames that fade and go
/// missing. The gain in decibels is taken to be normally distributed.
/// </summary>
public readonly struct MeasuredLink(double gainDb, LinkStatistics statistics, SlotParameters parameters)
{
    // The error is averaged over so many steps of the fading, to either side of its mean.
    private const int FadingSteps = 60;
    private const double DeviationsPerStep = 0.1;

    // Keeps a link with no spread from dividing by 0.
    private const double LeastSpreadDb = 1e-6;

    public LinkStatistics Statistics => statistics;

    /// <summary>From the mean down to the weakest frame that is to be expected among as many as were sent.</summary>
    public double SeenFadeDb => FadeDb(Math.Max(parameters.TargetError, 0.5 / (statistics.FramesSent + 1)));

    /// <summary>More frames are missed than the target and chance allow.</summary>
    public bool IsLossy =>
        statistics.MissedShare() > Math.Max(parameters.TargetError, LinkStatistics.TolerableMissedShare);

    private double LevelDbm => statistics.TxPowerDbm + gainDb;

    /// <summary>
    /// The level below which frames are taken to be missed. A lossy link shows its own. Otherwise it is the receiver's
    /// sensitivity, or lower if the link has been received there.
    /// </summary>
    private double ThresholdDbm
    {
        get
        {
            double shownDbm = LevelDbm - FadeDb(statistics.MissChance());
            return IsLossy ? shownDbm : Math.Min(shownDbm, statistics.SensitivityDbm ?? double.NegativeInfinity);
        }
    }

    /// <summary>
    /// A device is turned up as far as the fading that was seen calls for. It is turned down only as far as the target
    /// error allows for fading, and not at all while it loses frames.
    /// </summary>
    /// <param name="steadyPowerDbm">What the mean gain would need if it never varied.</param>
    public double WantedPowerDbm(double steadyPowerDbm)
    {
        double safeDbm = Math.Max(steadyPowerDbm, ThresholdDbm - gainDb) + FadeDb(parameters.TargetError);
        double leastDbm = IsLossy ? statistics.TxPowerDbm : Math.Min(statistics.TxPowerDbm, safeDbm);
        return Math.Max(steadyPowerDbm + SeenFadeDb, leastDbm);
    }

    /// <summary>Nothing tells why frames were missed, so more power is not trusted to bring them back.</summary>
    /// <param name="powerDbm">What the device is told to send with.</param>
    /// <param name="meanSinr">As a ratio of powers, at the mean gain.</param>
    public double ErrorProbability(double powerDbm, double meanSinr)
    {
        double shortfall = (ThresholdDbm - (powerDbm + gainDb)) / Math.Max(statistics.SpreadDb, LeastSpreadDb);
        double missed = Math.Max(statistics.MissChance(), double.IsFinite(shortfall) ? Normal.CDF(0, 1, shortfall) : 0);
        double errors = 0;
        double weights = 0;
        int steps = statistics.SpreadDb > 0 ? FadingSteps : 0;
        for (int step = -steps; step <= steps; step++)
        {
            double deviations = step * DeviationsPerStep;
            double weight = Normal.PDF(0, 1, deviations);
            double sinr = meanSinr * Decibels.ToLinear(deviations * statistics.SpreadDb);
            errors += weight * parameters.Packet.ErrorProbability(sinr);
            weights += weight;
        }

        return missed + ((1 - missed) * errors / weights);
    }

    /// <summary>How far below the mean the gain falls with this chance.</summary>
    private double FadeDb(double chance) => -Normal.InvCDF(0, 1, chance) * statistics.SpreadDb;
}
