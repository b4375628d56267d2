namespace IoTRan.Radio;

/// <summary>Converts dB to ratios of power and back, and so dBm to milliwatts.</summary>
public static class Decibels
{
    /// <summary>The standard deviation of one sample's level under Rayleigh fading.</summary>
    public const double FadingDb = 5.57;

    public const double NepersPerDecibel = 0.23025850929940458;

    public static double ToLinear(double decibels) => Math.Exp(decibels * NepersPerDecibel);

    public static double FromLinear(double linear) => 10 * Math.Log10(linear);
}
