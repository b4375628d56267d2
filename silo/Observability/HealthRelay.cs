using IoTRan.Api.V1;
using IoTRan.Grains.Watching;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Observability;

/// <summary>Takes one stream's LoRaWAN health to its grain. A newer report replaces one that still waits.</summary>
internal sealed class HealthRelay(IGrainFactory grains, Hello hello, TimeProvider time)
{
    // A feed's last report is not repeated, so it is tried for a while even after its stream has ended.
    private const int MostTries = 30;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private FeedHealth? _waiting;

    public Task Delivered { get; private set; } = Task.CompletedTask;

    /// <summary>Calls must not overlap.</summary>
    public void Add(FeedHealth feed)
    {
        if (Interlocked.Exchange(ref _waiting, feed) is null)
        {
            Delivered = SendAfterAsync(Delivered);
        }
    }

    private async Task SendAfterAsync(Task earlier)
    {
        await earlier;
        FeedHealth feed = Interlocked.Exchange(ref _waiting, null)!;
        for (int tries = 0; tries < MostTries && Volatile.Read(ref _waiting) is null; tries++)
        {
            try
            {
                await grains.GetGrain<ILorawanHealthGrain>(hello.Network).Offer(hello.AgentId, feed);
                return;
            }
            catch (Exception failure) when (failure.IsWorthRetrying())
            {
                await Task.Delay(Pause, time);
            }
        }
    }
}
