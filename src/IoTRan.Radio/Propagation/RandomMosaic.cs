using MathNet.Numerics.Distributions;

namespace IoTRan.Radio.Propagation;

/// <summary>
/// Chance that is correlated in space, and needs no storage: space is cut into cubes, and each cube has one random
/// value. The side is itself random, so over many mosaics two points a distance d apart share a value with a chance
/// close to exp(-d / the correlation distance).
/// </summary>
public readonly struct RandomMosaic
{
    // A way in a random direction crosses more sides than one along an axis. This makes up for it, within 0.03.
    private const double SlantFactor = 1.13;

    private readonly int _seed;
    private readonly double _cubesPerM;
    private readonly (double X, double Y, double Z) _shift;

    public RandomMosaic(double correlationM, Random random)
    {
        // With a side of Gamma(2), the chance is exactly exponential along an axis.
        _cubesPerM = 1 / Gamma.Sample(random, shape: 2, rate: 1 / (SlantFactor * correlationM));
        _shift = (random.NextDouble(), random.NextDouble(), random.NextDouble());
        _seed = random.Next();
    }

    /// <summary>Above 0 and below 1.</summary>
    public double UniformAt(in Position point)
    {
        int east = (int)Seeds.Mix(_seed, CubeOf(point.X, _shift.X));
        int north = (int)Seeds.Mix(east, CubeOf(point.Y, _shift.Y));
        return ((uint)Seeds.Mix(north, CubeOf(point.Z, _shift.Z)) + 0.5) / (1L << 32);
    }

    /// <summary>With a mean of 0 and a deviation of 1.</summary>
    public double NormalAt(in Position point) => NormalQuantiles.At(UniformAt(point));

    private int CubeOf(double metres, double shift) => (int)(long)Math.Floor((metres * _cubesPerM) + shift);
}
