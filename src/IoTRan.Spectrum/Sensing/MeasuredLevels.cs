using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>The levels that one station measured itself.</summary>
public sealed record MeasuredLevels(int[] Channels, float[] Mw)
{
    /// <summary>
    /// An incumbent may be out of the neighbours' earshot, so an inferred level must be this far below the threshold.
    /// </summary>
    public const float InferredFreeHeadroomDb = 9;

    private const double NearestM = 10;

    /// <summary>The neighbours' levels in dBm, weighted by inverse squared distance. NaN where none of them measures.</summary>
    public static double[] InferDbm(int channels, IEnumerable<(double DistanceM, MeasuredLevels Levels)> neighbours)
    {
        var weightedDbm = new double[channels];
        var weights = new double[channels];
        foreach ((double distanceM, MeasuredLevels levels) in neighbours)
        {
            double weight = Math.Pow(Math.Max(distanceM, NearestM), -2);
            for (int index = 0; index < levels.Channels.Length; index++)
            {
                weightedDbm[levels.Channels[index]] += weight * Decibels.FromLinear(levels.Mw[index]);
                weights[levels.Channels[index]] += weight;
            }
        }

        TensorPrimitives.Divide<double>(weightedDbm, weights, weightedDbm);
        return weightedDbm;
    }
}
