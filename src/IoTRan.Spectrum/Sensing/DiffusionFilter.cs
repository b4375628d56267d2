using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// The arithmetic of diffusion sensing for one station: combine the neighbours' weights, then adapt to the sample.
/// </summary>
internal sealed class DiffusionFilter
{
    private const double StepSize = 0.01;
    private const double Smoothing = 0.95;

    // The update is unstable once StepSize * input^2 passes 2.
    private const double LargestInput = 10;

    // Keeps the combining weights finite when the input is steady.
    private const double SmallestSquaredGap = 1e-22;

    // How strongly a neighbour's reference signal is heard.
    private const double PathLossExponent = 3.53;
    private const double NearestM = 10;

    // The paper's d, in the input's unit. NaN until the epoch's first sample.
    private readonly double[] _smoothedEnergy;
    private readonly double _thresholdInput;

    /// <param name="channels">How many there are.</param>
    /// <param name="thresholdInput">The input that a sample at the threshold gives. The paper names no unit.</param>
    public DiffusionFilter(int channels, double thresholdInput = 1)
    {
        _thresholdInput = thresholdInput;
        _smoothedEnergy = new double[channels];
        Restart();
    }

    /// <summary>Sums are done in double precision but kept in single, since memory traffic is most of a round's cost.</summary>
    public float[] Weights { get; private set; } = [];

    public float[] Thresholds { get; private set; } = [];

    public bool IsBusy(int channel) => Weights[channel] > Thresholds[channel];

    /// <summary>False where no sensor's weight has arrived, which the paper's rule would call free.</summary>
    public bool IsKnown(int channel) => Thresholds[channel] > 0;

    /// <summary>A free channel's headroom in dB, by the smoothed energy if it is sensed here, or 0 if there is none.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="inferredHeadroomDb">By the neighbours' levels. NaN if none of them measures it.</param>
    public double RewardOf(int channel, double inferredHeadroomDb)
    {
        double headroomDb = double.IsNaN(_smoothedEnergy[channel])
            ? inferredHeadroomDb
            : -Decibels.FromLinear(_smoothedEnergy[channel] / _thresholdInput);
        return headroomDb > 0 ? headroomDb : 0;
    }

    /// <summary>Forgets a channel whose last sample has gone stale.</summary>
    public void Forget(int channel) => _smoothedEnergy[channel] = double.NaN;

    /// <summary>Weights tell power only while they are still rising, so every epoch starts from 0.</summary>
    public void Restart()
    {
        Array.Fill(_smoothedEnergy, double.NaN);
        Weights = Thresholds = new float[_smoothedEnergy.Length];
    }

    /// <summary>Does one round.</summary>
    /// <param name="sensed">The channels that this station has a sample of.</param>
    /// <param name="energy">By channel, the sample divided by the threshold.</param>
    /// <param name="neighbours">Their weights after the round before.</param>
    public void Step(int[] sensed, float[] energy, IReadOnlyList<(double DistanceM, DiffusionWeights Last)> neighbours)
    {
        double[] powers = [.. neighbours.Select(each => Math.Pow(Math.Max(each.DistanceM, NearestM), -PathLossExponent))];
        float[][] theirWeights = [.. neighbours.Select(each => each.Last.Weights)];
        float[][] theirThresholds = [.. neighbours.Select(each => each.Last.Thresholds)];
        float[] weights = MeanByPower(theirWeights, powers);
        float[] thresholds = MeanByPower(theirThresholds, powers);
        foreach (int channel in sensed)
        {
            double input = Math.Min(energy[channel] * _thresholdInput, LargestInput);
            double before = double.IsNaN(_smoothedEnergy[channel]) ? input : _smoothedEnergy[channel];
            _smoothedEnergy[channel] = (Smoothing * before) + ((1 - Smoothing) * input);
            weights[channel] = CombineAndAdapt(Weights[channel], theirWeights, channel, input, _smoothedEnergy[channel]);
            thresholds[channel] = CombineAndAdapt(
                Thresholds[channel], theirThresholds, channel, input: _thresholdInput, smoothed: _thresholdInput);
        }

        Weights = weights;
        Thresholds = thresholds;
    }

    // Neighbours whose weight is close to where this station's is heading count most.
    private static float CombineAndAdapt(double own, float[][] neighbours, int channel, double input, double smoothed)
    {
        double heading = Adapt(own, input, smoothed);
        double totalTrust = Trust(heading - own);
        double weightedSum = totalTrust * own;
        foreach (float[] theirs in neighbours)
        {
            double trust = Trust(heading - theirs[channel]);
            totalTrust += trust;
            weightedSum += trust * theirs[channel];
        }

        return (float)Adapt(weightedSum / totalTrust, input, smoothed);
    }

    private static double Trust(double gap) => 1 / ((gap * gap) + SmallestSquaredGap);

    private static double Adapt(double weight, double input, double smoothed) =>
        weight + (StepSize * input * (smoothed - (input * weight)));

    private float[] MeanByPower(float[][] neighbours, double[] powers)
    {
        var mean = new float[_smoothedEnergy.Length];
        double totalPower = powers.Sum();
        for (int index = 0; index < neighbours.Length; index++)
        {
            TensorPrimitives.MultiplyAdd(neighbours[index], (float)(powers[index] / totalPower), mean, mean);
        }

        return mean;
    }
}
