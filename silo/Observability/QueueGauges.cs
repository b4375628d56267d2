using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using IoTRan.Control.Loops;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Watching;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Observability;

/// <summary>The queues of a network, as the label of its metric names them.</summary>
internal static class NetworkQueues
{
    public const string Agent = "agent";
    public const string Stations = "stations";
    public const string Neighbours = "neighbours";
    public const string Outbox = "outbox";
    public const string Recorder = "recorder";

    public static IEnumerable<string> All =>
        [Agent, Stations, .. LoopKind.All.Select(kind => kind.Queue), Neighbours, Outbox, Recorder];
}

/// <param name="Waiting">Counts the reads and writes that the store has not finished.</param>
internal sealed record StorageQueue(Func<long> Waiting);

/// <summary>How much waits in each queue on this silo. It is counted at each scrape, so no figure can drift.</summary>
internal sealed class QueueGauges
{
    private readonly ConcurrentDictionary<RadioSession, bool> _streams = [];
    private readonly StationRegistry _registry;
    private readonly NetworkProbes _probes;

    public QueueGauges(IMeterFactory meters, StationRegistry registry, NetworkProbes probes, StorageQueue storage, StationRouter router)
    {
        _registry = registry;
        _probes = probes;
        Meter meter = meters.Create(ControllerMetrics.MeterName);
        meter.CreateObservableGauge("iotran.queue_depth", ReadNetworks, description: "What waits, by queue.");
        meter.CreateObservableGauge<long>(
            "iotran.silo_queue_depth",
            () =>
            [
                new(SolverPool.Waiting, Label("solver")),
                new(router.Waiting, Label("other_silos")),
                new(storage.Waiting(), Label("storage")),
            ],
            description: "What waits in the queues that all networks share.");
    }

    public void Add(RadioSession stream) => _streams[stream] = true;

    public void Remove(RadioSession stream) => _streams.TryRemove(stream, out _);

    private static KeyValuePair<string, object?> Label(string queue) => new("queue", queue);

    private IEnumerable<Measurement<long>> ReadNetworks()
    {
        ILookup<string, RadioSession> streams = _streams.Keys.ToLookup(stream => stream.Network.Name);
        ILookup<string, StationRegistry.Entry> stations = _registry.Entries.ToLookup(entry => entry.Key.Network);
        foreach (NetworkProbe probe in _probes.All)
        {
            foreach (string queue in NetworkQueues.All)
            {
                long depth = queue switch
                {
                    NetworkQueues.Neighbours => stations[probe.Network].Sum(entry => (long)entry.Inbox.Waiting),
                    NetworkQueues.Recorder => probe.Spool.Waiting,
                    _ => streams[probe.Network].Sum(stream => stream.WaitingIn(queue)),
                };
                yield return new(depth, ControllerMetrics.Label(probe.Network), Label(queue));
            }
        }
    }
}
