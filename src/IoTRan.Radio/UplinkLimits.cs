namespace IoTRan.Radio;

/// <summary>What no uplink exceeds, whether it comes from a file, a report or a program.</summary>
public static class UplinkLimits
{
    public const int MostClasses = 64;
    public const int MostAggregators = 10_000;
    public const uint MostSubcarriers = 65_536;

    /// <summary>The least of a size, a rate or a weight.</summary>
    public const double Tiny = 1e-9;

    /// <summary>The most of any of a class's parameters.</summary>
    public const double Huge = 1e9;

    public const double MostPerSecond = 1e12;
    public const double MostBps = 1e15;
}
