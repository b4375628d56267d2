namespace IoTRan.Radio.Propagation;

/// <summary>Path gain with no fading: -(20 log10(MHz) + offset + 10 exponent log10(metres + 1)) dB.</summary>
public sealed record LogDistancePath(double CarrierHz = 4e9, double Exponent = 2.8, double OffsetDb = -12)
{
    public double GainDb(double distanceM) =>
        -((20 * Math.Log10(CarrierHz / 1e6)) + OffsetDb + (10 * Exponent * Math.Log10(distanceM + 1)));

    /// <summary>How far away the gain is weaker, by the given amount, than at the given distance.</summary>
    public double DistanceAfterLossM(double distanceM, double lossDb) =>
        ((distanceM + 1) * Math.Pow(10, lossDb / (10 * Exponent))) - 1;
}
