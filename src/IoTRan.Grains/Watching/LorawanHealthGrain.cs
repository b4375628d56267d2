using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Grains.Watching;

/// <summary>
/// Holds what a network's feeds say of their LoRaWAN uplinks, for every silo. Keyed by the network's name.
/// </summary>
public interface ILorawanHealthGrain : IGrainWithStringKey
{
    Task Offer(string agent, FeedHealth feed);

    Task<GetLorawanHealthResponse> Read();

    /// <summary>Forgets all, as its network has been deleted. A call that timed out would be dropped.</summary>
    [ResponseTimeout("00:01:00")]
    Task Retire();
}

/// <summary>It stores nothing, since running feeds repeat their reports.</summary>
[GrainType("lorawan-health")]
public sealed class LorawanHealthGrain(TimeProvider time) : Grain, ILorawanHealthGrain
{
    private readonly FeedHealthBoard _board = new();

    public Task Offer(string agent, FeedHealth feed)
    {
        _board.Take(agent, feed, time.MonotonicMs);
        DelayDeactivation(FeedHealthBoard.Kept);
        return Task.CompletedTask;
    }

    public Task<GetLorawanHealthResponse> Read() => Task.FromResult(_board.Read(time.MonotonicMs));

    public Task Retire()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
