using System.Collections.Concurrent;
using HdrHistogram;
using IoTRan.Grains.Watching;
using IoTRan.Radio;

namespace IoTRan.Silo.Observability;

/// <summary>
/// What this silo measures of one network's streams. They write to it from any thread, and one call a moment passes it
/// on, however many streams there are.
/// </summary>
internal sealed class NetworkProbe
{
    private const int IdleAfterMs = 5000;

    private readonly TimeProvider _time;
    private readonly Lock _gate = new();
    private readonly LongHistogram _latenciesUs = LatencyCounts.NewHistogram();
    private readonly ConcurrentDictionary<Task, bool> _deliveries = [];
    private long _late;
    private long _usedAtMs;
    private volatile int _roundMs = int.MaxValue;

    public NetworkProbe(string network, TimeProvider time)
    {
        _time = time;
        Spool = new ReportSpool(time);
        Network = network;
        ControllerMetrics.CountMissed(network, "decision", 0);
        ControllerMetrics.CountRefused(network, "unreadable", 0);
        ControllerMetrics.DroppedReports.Add(0, ControllerMetrics.Label(network));
    }

    public string Network { get; }

    public ReportSpool Spool { get; }

    public bool IsInUse => _time.MonotonicMs - Volatile.Read(ref _usedAtMs) < IdleAfterMs;

    public void NoteUse(int roundMs)
    {
        _roundMs = roundMs;
        Volatile.Write(ref _usedAtMs, _time.MonotonicMs);
    }

    /// <summary>Takes a leg of some reports' way: through the checks into mailboxes, or on to a station.</summary>
    public void Follow(Task delivery)
    {
        _deliveries[delivery] = true;
        _ = delivery.ContinueWith(done => _deliveries.TryRemove(done, out _), TaskScheduler.Default);
    }

    public void NoteDecision(TimeSpan latency)
    {
        lock (_gate)
        {
            _latenciesUs.RecordValue(Math.Min((long)latency.TotalMicroseconds, LatencyCounts.LongestUs));
        }

        ControllerMetrics.LoopLatency.Record(latency.TotalSeconds, ControllerMetrics.Label(Network));
        if (latency.TotalMilliseconds > _roundMs)
        {
            Interlocked.Increment(ref _late);
            ControllerMetrics.CountMissed(Network, "decision", 1);
        }
    }

    /// <summary>The counts since the last time.</summary>
    public LatencyCounts TakeLatencies()
    {
        lock (_gate)
        {
            Dictionary<long, long> byUs = _latenciesUs.RecordedValues()
                .Select(step => (step.ValueIteratedTo, step.CountAtValueIteratedTo))
                .ToDictionary();
            _latenciesUs.Reset();
            return new LatencyCounts(byUs, Interlocked.Exchange(ref _late, 0));
        }
    }

    public async Task DeliveredAsync()
    {
        await Task.WhenAll(_deliveries.Keys);

        // Those that were on their first leg have only now begun their second.
        await Task.WhenAll(_deliveries.Keys);
    }
}
