namespace IoTRan.Spectrum.Deflection;

/// <summary>How a test statistic behaves with no incumbent (idle) and with one (busy).</summary>
public readonly record struct Statistic(double IdleMean, double BusyMean, double IdleVariance)
{
    /// <summary>The paper's delta: how many idle deviations an incumbent moves the mean. Null if it never settles.</summary>
    public double? Deflection =>
        double.IsFinite(BusyMean) && double.IsFinite(IdleVariance) && IdleVariance > 0
            ? Math.Abs(BusyMean - IdleMean) / Math.Sqrt(IdleVariance)
            : null;
}
