using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// Notices a frozen silo by its heartbeats. The connection's own pings take five seconds, by when the measurements sent to
/// that silo would have gone stale at stations that run elsewhere.
/// </summary>
internal sealed class SilenceWatch : IDisposable
{
    private const int TickMs = 100;
    private const int ShortestSilenceMs = 1500;

    // Levels go stale after three rotations. A band may be two old, and the agent needs time to move.
    private const int SilencesPerStale = 4;

    private readonly Timer _timer;

    // Ticks are counted, not time, so that a pause of this process is not taken for one of the silo.
    private long _ticksLeft = long.MaxValue;

    /// <param name="leave">Is called once the silo has been silent for too long.</param>
    public SilenceWatch(Action leave) => _timer = new Timer(_ => Tick(leave), state: null, TickMs, TickMs);

    /// <summary>While a response is handled, the next is not read.</summary>
    public void Pause() => Volatile.Write(ref _ticksLeft, long.MaxValue);

    /// <summary>Nothing goes stale in a shared network, so there it would only lose what is on its way.</summary>
    public void Restart(Welcome? welcome)
    {
        if (welcome is { HeartbeatMs: > 0, Shared: false })
        {
            Volatile.Write(ref _ticksLeft, Math.Max(ShortestSilenceMs, welcome.StaleAfterMs / SilencesPerStale) / TickMs);
        }
    }

    public void Dispose()
    {
        Pause();
        _timer.Dispose();
    }

    private void Tick(Action leave)
    {
        try
        {
            if (Interlocked.Decrement(ref _ticksLeft) == 0)
            {
                leave();
            }
        }
        catch (ObjectDisposedException)
        {
            // The stream has ended meanwhile.
        }
    }
}
