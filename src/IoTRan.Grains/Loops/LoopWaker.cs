using IoTRan.Radio;

namespace IoTRan.Grains.Loops;

/// <summary>
/// The coordinator's only part in its network's planning loops: it tells them of changes, and wakes any that has
/// stopped.
/// </summary>
internal sealed class LoopWaker(string network, IGrainFactory grains, TimeProvider time)
{
    private const int IntervalMs = 1000;

    private Task _calls = Task.CompletedTask;
    private long _version;
    private long _wokenAtMs;

    /// <summary>Some loop has yet to hear of the last change.</summary>
    public bool IsOwedACall => !_calls.IsCompletedSuccessfully;

    /// <summary>A network that has been deleted needs only one call that arrives.</summary>
    public void Wake(long networkVersion, bool exists)
    {
        bool isDue = (exists || _calls.IsFaulted) && time.MonotonicMs - _wokenAtMs >= IntervalMs;
        if (isDue || networkVersion != _version)
        {
            _version = networkVersion;
            _wokenAtMs = time.MonotonicMs;
            _calls = Task.WhenAll(LoopKey.AllOf(network).Select(key => key.HostIn(grains).Follow(networkVersion)));
            _calls.Ignore();
        }
    }
}
