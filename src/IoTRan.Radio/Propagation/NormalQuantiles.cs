using MathNet.Numerics.Distributions;

namespace IoTRan.Radio.Propagation;

/// <summary>The standard normal's quantile function, from a table. A large city needs it fifty million times.</summary>
internal static class NormalQuantiles
{
    private const int Steps = 1024;

    // The function is too steep there for the table.
    private const int TailSteps = 16;

    // Each step's quantile, and the slope there for one step.
    private static readonly (double Value, double Slope)[] Table = [.. Enumerable.Range(0, Steps)
        .Select(step => Normal.InvCDF(0, 1, (step + 0.5) / Steps))
        .Select(quantile => (quantile, 1 / (Steps * Normal.PDF(0, 1, quantile))))];

    /// <summary>Within 1e-7, for a probability above 0 and below 1.</summary>
    public static double At(double probability)
    {
        int step = (int)(probability * Steps);
        if (step is < TailSteps or >= Steps - TailSteps)
        {
            return Normal.InvCDF(0, 1, probability);
        }

        // Taylor's series to the third order, whose terms all follow from the quantile and its slope.
        (double at, double slope) = Table[step];
        double rise = slope * ((probability * Steps) - step - 0.5);
        return at + (rise * (1 + (rise * ((0.5 * at) + (rise * (1 + (2 * at * at)) * (1.0 / 6))))));
    }
}
