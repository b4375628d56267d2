using MathNet.Numerics.LinearAlgebra;

namespace IoTRan.Spectrum.Deflection;

/// <summary>The steady state in closed form. Y is a sample, d the smoothed energy and w the diffusion weight.</summary>
public sealed class DeflectionTheory(DeflectionSetup setup)
{
    // E[Y^2], E[Y^3] and E[Y^4] for noise alone, whose mean is 1.
    private const double SecondMoment = 3;
    private const double ThirdMoment = 15;
    private const double FourthMoment = 105;
    private const double NoiseVariance = SecondMoment - 1;

    private const int MostDoublings = 60;
    private const double NegligibleNorm = 1e-9;

    private readonly double _kept = setup.Smoothing;
    private readonly double _fresh = 1 - setup.Smoothing;

    public Statistic SingleSample => new(1, 1 + setup.Snr, NoiseVariance);

    public Statistic SmoothedEnergy => SingleSample with { IdleVariance = NoiseVariance * _fresh / (1 + _kept) };

    /// <summary>E[(Y d)^2] for noise alone: the paper's f, which it misprints.</summary>
    public double ProductPower =>
        (FourthMoment * _fresh * _fresh)
        + (2 * ThirdMoment * _kept * _fresh)
        + (SecondMoment * _kept * _kept * (1 + SmoothedEnergy.IdleVariance));

    /// <summary>The variance of the gradient Y (d - Y w) for noise alone (c0).</summary>
    public double GradientVariance
    {
        get
        {
            double weight = MeanWeight(snr: 0);
            double cubeTimesSmoothed = (FourthMoment * _fresh) + (ThirdMoment * _kept);
            return ProductPower + (FourthMoment * weight * weight) - (2 * weight * cubeTimesSmoothed);
        }
    }

    /// <summary>The gradient's covariance from one round to the next, through the memory in d (c1).</summary>
    public double GradientMemory =>
        (_kept * _kept * SmoothedEnergy.IdleVariance)
        + (NoiseVariance * _kept * _fresh)
        + ((ThirdMoment - SecondMoment) * _fresh * (_fresh - MeanWeight(snr: 0)));

    /// <summary>The weight, with its variance averaged over the stations. The paper leaves the memory in d out.</summary>
    public Statistic Weight(bool withMemory)
    {
        double idleMean = MeanWeight(snr: 0);
        if (double.IsNaN(idleMean))
        {
            return new Statistic(double.NaN, double.NaN, double.NaN);
        }

        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(setup.Graph.Count);
        Matrix<double> transition = (1 - (SecondMoment * setup.Step)) * setup.CombiningMatrix();
        Matrix<double> drive = GradientVariance * identity;
        if (withMemory)
        {
            Matrix<double> echo = _kept * transition * (identity - (_kept * transition)).Inverse();
            drive += GradientMemory * (echo + echo.Transpose());
        }

        Matrix<double> covariance = SolveLyapunov(transition, setup.Step * setup.Step * drive);
        return new Statistic(idleMean, MeanWeight(setup.Snr), covariance.Trace() / setup.Graph.Count);
    }

    /// <summary>X = A X A' + Q. Each pass doubles the number of terms summed, so small steps cost little more.</summary>
    private static Matrix<double> SolveLyapunov(Matrix<double> transition, Matrix<double> drive)
    {
        Matrix<double> sum = drive;
        for (int pass = 0; pass < MostDoublings && transition.InfinityNorm() > NegligibleNorm; pass++)
        {
            sum += transition * sum.TransposeAndMultiply(transition);
            transition *= transition;
        }

        return sum;
    }

    /// <summary>E[Y d] / E[Y^2], or NaN when the step is too large for the mean to settle.</summary>
    private double MeanWeight(double snr)
    {
        double power = (snr * snr) + (6 * snr) + SecondMoment;
        return setup.Step * power < 2 ? ((_fresh * power) + (_kept * (1 + snr) * (1 + snr))) / power : double.NaN;
    }
}
