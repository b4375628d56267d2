using HdrHistogram;

namespace IoTRan.Uplink.Simulation;

/// <summary>The mean, variance and percentiles of any number of latencies, in fixed memory.</summary>
/// <param name="significantDigits">Of a percentile.</param>
public sealed class LatencyTally(int significantDigits = 2)
{
    // From about 1 ns to 30 years.
    private const double TicksPerS = 1L << 30;
    private const long MostTicks = 1L << 60;

    private readonly LongHistogram _ticks = new(MostTicks, significantDigits);
    private double _sumS;
    private double _squaresS2;

    public long Count => _ticks.TotalCount;

    public double MeanS => _sumS / Count;

    /// <summary>The paper's jitter.</summary>
    public double VarianceS2 => Math.Max(0, (_squaresS2 / Count) - (MeanS * MeanS));

    public void Add(double latencyS)
    {
        _sumS += latencyS;
        _squaresS2 += latencyS * latencyS;
        _ticks.RecordValue(Math.Clamp((long)(latencyS * TicksPerS), 0, MostTicks));
    }

    /// <summary>The middle of the bucket that holds it. There must be a latency.</summary>
    public double PercentileS(double percent)
    {
        // The histogram would round the rank to the nearest, and so hide the slowest of 60 from their 99th percentile.
        double rank = Math.Ceiling(percent * Count / 100);
        return _ticks.MedianEquivalentValue(_ticks.GetValueAtPercentile(100 * rank / Count)) / TicksPerS;
    }
}
