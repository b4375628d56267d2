using MathNet.Numerics.Distributions;

namespace IoTRan.Radio.Propagation;

public static class RayleighFading
{
    /// <summary>One sample of a signal's power, or of noise: a Rayleigh amplitude has an exponential power.</summary>
    public static double DrawPowerMw(double meanMw, Random random) => meanMw * Exponential.Sample(random, rate: 1);
}
