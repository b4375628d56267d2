using IoTRan.Api.V1;
using IoTRan.Grains;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;

namespace IoTRan.Silo.Observability;

/// <summary>Takes this silo's latencies to each network's coordinator, and its reports to whoever is recording.</summary>
internal sealed class ProbeCourier(IGrainFactory grains) : BackgroundService
{
    private const int IdleAfterMs = 5000;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    // One round at a time for each network, so that a slow grain holds up no other network's.
    private readonly Dictionary<NetworkProbe, Task> _rounds = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            foreach (NetworkProbe probe in NetworkProbe.All.Where(probe => MonotonicClock.NowMs - probe.UsedAtMs < IdleAfterMs))
            {
                if (_rounds.GetValueOrDefault(probe) is not { IsCompleted: false })
                {
                    (_rounds[probe] = DeliverAsync(probe)).Ignore();
                }
            }

            await Task.Delay(Interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task DeliverAsync(NetworkProbe probe)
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
