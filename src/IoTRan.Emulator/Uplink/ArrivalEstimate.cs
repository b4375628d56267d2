namespace IoTRan.Emulator.Uplink;

/// <summary>What one aggregator makes of the packets that it has counted. It starts from the declared rates.</summary>
internal sealed class ArrivalEstimate(double[] declaredPerS)
{
    // Of the newest count. Less would lag behind the swings, and more would be mostly noise.
    private const double Smoothing = 0.3;

    // A count this far from the estimate is no noise, and is taken as it is.
    private const double Jump = 0.3;

    // The plan knows only rates, so a backlog is reported as the extra traffic that would clear it in this time.
    private const double DrainS = 4;

    private readonly double[] _ratesPerS = [.. declaredPerS];
    private readonly long[] _counted = new long[declaredPerS.Length];
    private readonly double[] _wouldHaveCome = new double[declaredPerS.Length];

    /// <summary>Barred packets are counted in, or the load would seem to fit and the barring would end.</summary>
    /// <param name="counts">By class, since the start.</param>
    /// <param name="admitted">By class, the share that was let in since the last call. Null is all.</param>
    public void Count(long[] counts, double[]? admitted = null)
    {
        for (int kind = 0; kind < counts.Length; kind++)
        {
            _wouldHaveCome[kind] += (counts[kind] - _counted[kind]) / (admitted?[kind] ?? 1);
            _counted[kind] = counts[kind];
        }
    }

    /// <param name="elapsedS">Since the last update.</param>
    public void Update(double elapsedS)
    {
        double expectedPerS = _ratesPerS.Sum();
        double seenPerS = _wouldHaveCome.Sum() / elapsedS;
        double newShare = Math.Abs(seenPerS - expectedPerS) > Jump * expectedPerS ? 1 : Smoothing;
        for (int kind = 0; kind < _ratesPerS.Length; kind++)
        {
            _ratesPerS[kind] = double.Lerp(_ratesPerS[kind], _wouldHaveCome[kind] / elapsedS, newShare);
        }

        Array.Clear(_wouldHaveCome);
    }

    /// <summary>By class. What waits is taken to be of the least urgent, which is the last.</summary>
    public double[] ToCarryPerS(int waitingPackets) => [.. _ratesPerS[..^1], _ratesPerS[^1] + (waitingPackets / DrainS)];
}
