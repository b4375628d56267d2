using IoTRan.Uplink.Simulation;

namespace IoTRan.Emulator.Scoring;

/// <summary>The median and the 99th percentile in milliseconds, which are null when the count is 0.</summary>
public readonly record struct Latencies(long? P50, long? P99, long Count);

/// <summary>Times in whole milliseconds. For any thread.</summary>
public sealed class LatencyHistogram
{
    private const int SignificantDigits = 3;

    private readonly Lock _lock = new();
    private LatencyTally _tally = new(SignificantDigits);

    public void Add(long latencyMs)
    {
        lock (_lock)
        {
            _tally.Add(latencyMs / 1000.0);
        }
    }

    public void Clear()
    {
        lock (_lock)
        {
            _tally = new LatencyTally(SignificantDigits);
        }
    }

    public Latencies Summarise()
    {
        lock (_lock)
        {
            return _tally.Count == 0 ? default : new Latencies(PercentileMs(50), PercentileMs(99), _tally.Count);
        }
    }

    private long PercentileMs(int percent) => (long)Math.Round(1000 * _tally.PercentileS(percent));
}
