using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// Corrects a station's model by the losses that it has counted. This is Bayesian linear regression: each trial's error in load
/// is shared among its possible causes, by how uncertain each is and by what the other trials say of it.
/// </summary>
internal sealed class LossFeedback
{
    // How far each cause is expected to be off: as a load, or as a share of the foreign load or of a neighbour's.
    private const double EverywhereSpread = 0.03;
    private const double ChannelSpread = 0.03;
    private const double AllForeignSpread = 0.12;
    private const double GroupSpread = 0.25;
    private const double NeighbourSpread = 0.2;
    private const double UnexplainedSpread = 0.025;

    // A trial loses weight as the scans move away from what they showed at the time, beyond their noise.
    private const double ScanNoise = 0.05;

    private const double LeastTellingPackets = 40;

    private readonly SharedBand _band;
    private readonly double[] _foreign;
    private readonly Trial[] _trials;
    private readonly double _stubbornLoad;
    private readonly Cholesky<double> _covariance;
    private readonly Vector<double> _shares;

    /// <param name="band">The network's.</param>
    /// <param name="trials">At least one.</param>
    /// <param name="foreign">By place, the load that scans suggest.</param>
    /// <param name="scanned">The same from the station's own scans alone.</param>
    /// <param name="ownLoad">What the station puts on itself.</param>
    /// <param name="nowMs">For the age of the trials.</param>
    public LossFeedback(SharedBand band, Trial[] trials, double[] foreign, double[] scanned, double ownLoad, long nowMs)
    {
        (_band, _foreign, _trials) = (band, foreign, trials);
        double[] errors = new double[trials.Length];
        double[] variances = new double[trials.Length];
        foreach ((int index, Trial trial) in trials.Index())
        {
            (int place, double scannedThen, Dictionary<string, double> sharers) = trial.Situation;
            double expected = ownLoad + foreign[place] + sharers.Values.Sum();
            (double measured, double spread) = MeasuredLoad(trial, expected);
            double drift = 2 * double.MaxNumber(0, Math.Abs(scanned[place] - scannedThen) - ScanNoise);
            double variance = (spread * spread) + (drift * drift) + (UnexplainedSpread * UnexplainedSpread);
            errors[index] = measured - expected;
            variances[index] = variance / Math.Max(0.01, CusumMean.Freshness(nowMs - trial.AtMs));
        }

        _stubbornLoad = StubbornLoad(errors);
        var covariance = Matrix<double>.Build.Dense(
            trials.Length,
            trials.Length,
            (one, other) => Covariance(trials[one].Situation, trials[other].Situation) + (one == other ? variances[one] : 0));
        _covariance = covariance.Cholesky();
        _shares = _covariance.Solve(Vector<double>.Build.Dense(errors) - _stubbornLoad);
    }

    public double ForeignLoad(int place)
    {
        double correction = _trials.Select((trial, index) => _shares[index] * Covariance(trial.Situation.Place, place)).Sum();
        return Math.Max(0, _foreign[place] + _stubbornLoad + correction);
    }

    /// <summary>By how much the foreign load that scans suggest may still be off, after these trials.</summary>
    public double ForeignSpread(int place)
    {
        var withTrials = Vector<double>.Build.Dense(
            _trials.Length, index => ForeignCovariance(_trials[index].Situation.Place, place));
        return Math.Sqrt(Math.Max(0, ForeignCovariance(place, place) - withTrials.DotProduct(_covariance.Solve(withTrials))));
    }

    /// <summary>By which a neighbour's coupling is to be multiplied.</summary>
    public double Factor(string neighbour)
    {
        double blame = _trials
            .Select((trial, index) => _shares[index] * trial.Situation.Sharers.GetValueOrDefault(neighbour)).Sum();
        return Math.Clamp(1 + (NeighbourSpread * NeighbourSpread * blame), 0.1, 5);
    }

    // The curve is taken as straight between the count and the expectation, so that a count of 0 does not claim a load of 0.
    private static (double Load, double Spread) MeasuredLoad(Trial trial, double expectedLoad)
    {
        const double Step = 0.01;
        const double PriorPackets = 30;
        const double GreatestLoss = 0.95;
        double loss = Math.Min(trial.Lost / trial.Sent, GreatestLoss);
        double likelyLoss = ((loss * trial.Sent) + (LossCurve.LossAt(expectedLoad) * PriorPackets)) / (trial.Sent + PriorPackets);
        likelyLoss = Math.Clamp(likelyLoss, 0.002, GreatestLoss);
        double load = LossCurve.LoadAt(likelyLoss);
        double slope = (LossCurve.LossAt(load + Step) - LossCurve.LossAt(load)) / Step;
        double lossSpread = Math.Sqrt(DeliveryHistory.Burstiness * likelyLoss * (1 - likelyLoss) / trial.Sent);
        return (load + ((loss - likelyLoss) / slope), lossSpread / slope);
    }

    // A loss that has followed the station to other parts of the band, such as that of a distant device, will follow it anywhere.
    private double StubbornLoad(double[] errors)
    {
        int[] telling = [.. Enumerable.Range(0, _trials.Length).Where(index => _trials[index].Sent >= LeastTellingPackets)];
        int groups = telling.Select(index => _band.GroupOf(_trials[index].Situation.Place)).Distinct().Count();
        int places = telling.Select(index => _trials[index].Situation.Place).Distinct().Count();
        return groups + places < 5 ? 0 : Math.Max(0, telling.Min(index => errors[index]));
    }

    private double Covariance(Situation one, Situation other)
    {
        double shared = one.Sharers.Sum(sharer => sharer.Value * other.Sharers.GetValueOrDefault(sharer.Key));
        return Covariance(one.Place, other.Place) + (NeighbourSpread * NeighbourSpread * shared);
    }

    private double Covariance(int one, int other) =>
        (EverywhereSpread * EverywhereSpread) + (one == other ? ChannelSpread * ChannelSpread : 0)
        + ForeignCovariance(one, other);

    private double ForeignCovariance(int one, int other)
    {
        double relative = (AllForeignSpread * AllForeignSpread)
            + (_band.GroupOf(one) == _band.GroupOf(other) ? GroupSpread * GroupSpread : 0);
        return relative * _foreign[one] * _foreign[other];
    }
}
