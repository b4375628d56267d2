namespace IoTRan.Emulator.Uplink;

/// <summary>A factor that goes slowly up and down about 1, with a period and a phase of its own.</summary>
internal sealed class SlowVariation(double amplitude, Random random)
{
    private const double ShortestPeriodS = 60;

    private readonly double _periodS = ShortestPeriodS * (1 + random.NextDouble());
    private readonly double _phase = random.NextDouble();

    public double At(double nowS) => 1 + (amplitude * Math.Sin(Math.Tau * ((nowS / _periodS) + _phase)));
}
