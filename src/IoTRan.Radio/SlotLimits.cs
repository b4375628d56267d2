namespace IoTRan.Radio;

/// <summary>The ranges of the periodic devices' radio model, whether it comes from a file, an option or a program.</summary>
public static class SlotLimits
{
    public const int MostPacketBits = 100_000_000;
    public const double LeastBandwidthHz = 100;
    public const double MostBandwidthHz = 1e10;
    public const double LeastTargetError = 1e-100;
    public const double MostTargetError = 0.5;

    /// <summary>For the headroom and the sensitivity, which are multiples of the noise.</summary>
    public const double MostOverNoise = 1e6;
}
