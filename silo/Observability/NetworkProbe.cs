using System.Collections.Concurrent;
using HdrHistogram;
using IoTRan.Grains;
using IoTRan.Grains.Watching;

namespace IoTRan.Silo.Observability;

/// <summary>
/// What this process measures of one network's streams. They write to it from any thread, and one call a moment passes it on,
/// however many streams there are.
/// </summary>
internal sealed class NetworkProbe
{
    private static readonly ConcurrentDictionary<string, NetworkProbe> ByNetwork = new();

    private readonly Lock _gate = new();
    private readonly LongHistogram _latenciesUs = LatencyCounts.NewHistogram();
    private readonly ConcurrentDictionary<Task, bool> _deliveries = [];
    private long _late;
    private long _usedAtMs;
    private volatile int _roundMs = int.MaxValue;

    private NetworkProbe(string network)
    {
        Network = network;
        ControllerMetrics.CountMissed(network, "decision", 0);
        ControllerMetrics.CountRefused(network, "unreadable", 0);
        ControllerMetrics.DroppedReports.Add(0, ControllerMetrics.Label(network));
    }

    public static ICollection<NetworkProbe> All => ByNetwork.Values;

    public string Network { get; }

    public ReportSpool Spool { get; } = new();

    public long UsedAtMs => Interlocked.Read(ref _usedAtMs);

    /// <summary>Only for a network that exists, so that no agent can make up labels.</summary>
    public static NetworkProbe Of(string network, int roundMs)
    {
        NetworkProbe probe = ByNetwork.GetOrAdd(network, name => new NetworkProbe(name));
        probe._roundMs = roundMs;
        Interlocked.Exchange(ref probe._usedAtMs, MonotonicClock.NowMs);
        return probe;
    }

    /// <summary>Whether the reports that this silo has taken for a shared network reach their stations within a limit.</summary>
    public static async Task<bool> CatchUpAsync(string network, TimeSpan limit)
    {
        Task delivered = ByNetwork.GetValueOrDefault(network)?.DeliveredAsync() ?? Task.CompletedTask;
        await delivered.WaitAsync(limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return delivered.IsCompleted;
    }

    /// <summary>Takes a leg of some reports' way: through the checks into mailboxes, or from a mailbox to its station.</summary>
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

    private async Task DeliveredAsync()
    {
        await Task.WhenAll(_deliveries.Keys);

        // Those that were on their first leg have only now begun their second.
        await Task.WhenAll(_deliveries.Keys);
    }
}
