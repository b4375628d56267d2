namespace IoTRan.Access.Barring;

/// <summary>The values that 3GPP TS 36.331 (Release 16) lets a station broadcast.</summary>
public static class BarringLevels
{
    /// <summary>ac-BarringFactor, falling. 1 stands for sending no barring; 0, which bars everyone, is left out.</summary>
    public static IReadOnlyList<double> Factors { get; } =
        [1, 0.95, 0.90, 0.85, 0.80, 0.75, 0.70, 0.60, 0.50, 0.40, 0.30, 0.25, 0.20, 0.15, 0.10, 0.05];

    /// <summary>The level with the highest throughput, and of equals the mildest. Rounding the peak could give 0.</summary>
    public static double BestLevel(this BarringPolynomial polynomial, double floor = 0) =>
        Factors.Where(level => level >= floor).MaxBy(polynomial.Throughput);
}
