using IoTRan.Radio;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Simulation;

/// <summary>The packets of all classes that arise at one node.</summary>
public sealed class PoissonSource(Traffic traffic, SplitMix random)
{
    private readonly double[] _runningRatesPerS = new double[traffic.Count];
    private double _nextS = double.PositiveInfinity;

    /// <summary>How many of each class have arisen.</summary>
    public long[] Counts { get; } = new long[traffic.Count];

    /// <summary>Waiting times have no memory, so the next packet can simply be drawn again.</summary>
    public void ChangeRates(double[] arrivalsPerS, double nowS)
    {
        double sum = 0;
        for (int each = 0; each < arrivalsPerS.Length; each++)
        {
            _runningRatesPerS[each] = sum += arrivalsPerS[each];
        }

        _nextS = sum > 0 ? nowS + (NextExponential() / sum) : double.PositiveInfinity;
    }

    public bool TryTake(double untilS, out Packet packet)
    {
        if (_nextS > untilS)
        {
            packet = default;
            return false;
        }

        // Counted with no branch, since the processor cannot guess the class.
        double drawn = random.NextDouble() * _runningRatesPerS[^1];
        int each = 0;
        foreach (double runningRate in _runningRatesPerS.AsSpan(0, _runningRatesPerS.Length - 1))
        {
            each += runningRate <= drawn ? 1 : 0;
        }

        double bits = traffic.Classes[each].PacketBits * (traffic.Service == ServiceKind.Exponential ? NextExponential() : 1);
        packet = new Packet(_nextS, bits, bits, each);
        Counts[each]++;
        _nextS += NextExponential() / _runningRatesPerS[^1];
        return true;
    }

    private double NextExponential() => -Math.Log(1 - random.NextDouble());
}
