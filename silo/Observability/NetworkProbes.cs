using System.Collections.Concurrent;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;

namespace IoTRan.Silo.Observability;

/// <summary>This silo's probes. It takes their latencies to the coordinators, and their reports to the taps.</summary>
internal sealed class NetworkProbes(IGrainFactory grains, TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, NetworkProbe> _byNetwork = new();

    public ICollection<NetworkProbe> All => _byNetwork.Values;

    /// <summary>Only for a network that exists, so that no agent can make up labels.</summary>
    public NetworkProbe Of(string network, int roundMs)
    {
        NetworkProbe probe = _byNetwork.GetOrAdd(network, name => new NetworkProbe(name, time));
        probe.NoteUse(roundMs);
        return probe;
    }

    /// <summary>Whether the reports that this silo took for a shared network reach their stations in time.</summary>
    public async Task<bool> CatchUpAsync(string network, TimeSpan limit)
    {
        Task delivered = _byNetwork.GetValueOrDefault(network)?.DeliveredAsync() ?? Task.CompletedTask;
        await delivered.WaitAsync(limit, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return delivered.IsCompleted;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // One round at a time for each network, so that a slow grain holds up no other network's.
        Dictionary<NetworkProbe, Task> rounds = [];
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (NetworkProbe probe in All.Where(probe => probe.IsInUse))
            {
                if (rounds.GetValueOrDefault(probe) is not { IsCompleted: false })
                {
                    rounds[probe] = SendAsync(probe);
                    rounds[probe].Ignore();
                }
            }
        }
    }

    private async Task SendAsync(NetworkProbe probe)
    {
        grains.GetGrain<ICoordinatorGrain>(probe.Network).Time(probe.TakeLatencies()).Ignore();
        ListReportsResponse batch = probe.Spool.Take();
        try
        {
            probe.Spool.Recording = await grains.GetGrain<ITapGrain>(probe.Network).Offer(batch);
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException)
        {
            probe.Spool.CountLost(batch);
        }
    }
}
