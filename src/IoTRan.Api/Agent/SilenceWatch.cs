using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// Notices a frozen silo by its heartbeats. The connection's own pings take over five seconds, by when the measurements
/// sent to that silo would have gone stale at stations that run elsewhere, and their decisions would be expiring.
/// </summary>
internal sealed class SilenceWatch : IDisposable
{
    private const int TickMs = 100;
    private const int ShortestSilenceMs = 1500;

    // Levels go stale after three rotations, and a band may be two old. A decision may have a third of its time behind
    // it. And the agent needs time to move.
    private const int SilencesPerLifetime = 4;

    private readonly Timer _timer;

    // Ticks are counted, not time, so that a pause of this process is not taken for one of the silo.
    private long _ticksLeft = long.MaxValue;

    /// <param name="leave">Is called once the silo has been silent for too long.</param>
    public SilenceWatch(Action leave) => _timer = new Timer(_ => Tick(leave), state: null, TickMs, TickMs);

    /// <summary>While a response is handled, the next is not read.</summary>
    public void Pause() => Volatile.Write(ref _ticksLeft, long.MaxValue);

    /// <summary>Null if no silence is too long. Nothing goes stale or expires in a shared network.</summary>
    public static long? LongestSilenceMs(Welcome? welcome)
    {
        if (welcome is not { HeartbeatMs: > 0, Shared: false })
        {
            return null;
        }

        // An older silo does not say how long its permits last.
        uint lifetimeMs = Math.Min(welcome.StaleAfterMs, welcome.PermitMs > 0 ? welcome.PermitMs : uint.MaxValue);
        return Math.Max(ShortestSilenceMs, lifetimeMs / SilencesPerLifetime);
    }

    public void Restart(Welcome? welcome) =>
        Volatile.Write(ref _ticksLeft, LongestSilenceMs(welcome) / TickMs ?? long.MaxValue);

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
