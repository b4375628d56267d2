namespace IoTRan.Emulator.Scoring;

public static class Share
{
    /// <summary>A share of nothing does not exist, and is never shown as 0.</summary>
    public static double? Of(double part, double whole) => whole > 0 ? part / whole : null;

    /// <summary>The least share of several, leaving out those whose whole is too small to judge.</summary>
    public static double? Worst(long[] parts, long[] wholes, long leastWhole) =>
        parts.Zip(wholes, (part, whole) => whole >= leastWhole ? Of(part, whole) : null).Min();
}
