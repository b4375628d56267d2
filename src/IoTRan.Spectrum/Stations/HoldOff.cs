using IoTRan.Radio;

namespace IoTRan.Spectrum.Stations;

/// <summary>
/// Keeps a station off a channel for a while after it was last busy, since an incumbent that pauses often returns.
/// </summary>
internal sealed class HoldOff
{
    private readonly Dictionary<int, long> _untilMs = [];
    private long _nextEndMs = long.MaxValue;

    public ChannelSet Channels { get; private set; } = ChannelSet.Empty;

    /// <summary>Empty in a network with no hold-off.</summary>
    public ChannelSet Busy { get; private set; } = ChannelSet.Empty;

    public IReadOnlyDictionary<int, long> UntilMs => _untilMs;

    /// <summary>Rises whenever there is more to remember.</summary>
    public long Changes { get; private set; }

    /// <summary>A channel that was busy at the stop may have been until now.</summary>
    public void Recall(ChannelCheckpoint checkpoint, int holdOffMs, long nowMs)
    {
        foreach ((int channel, long untilMs) in checkpoint.HeldOffUntilMs)
        {
            _untilMs[channel] = Math.Min(untilMs, nowMs + holdOffMs);
        }

        (Busy, _nextEndMs) = (checkpoint.Busy, nowMs);
        Observe(ChannelSet.Empty, holdOffMs, nowMs);
    }

    public void Observe(ChannelSet busy, int holdOffMs, long nowMs)
    {
        busy = holdOffMs > 0 ? busy : ChannelSet.Empty;
        ChannelSet left = Busy.Except(busy);
        Changes += busy.Equals(Busy) ? 0 : 1;
        Busy = busy;
        if (left.IsEmpty && nowMs < _nextEndMs)
        {
            return;
        }

        foreach (int channel in left)
        {
            _untilMs[channel] = nowMs + holdOffMs;
        }

        foreach (int channel in _untilMs.Keys.Where(channel => _untilMs[channel] <= nowMs))
        {
            _untilMs.Remove(channel);
        }

        Channels = ChannelSet.Of(_untilMs.Keys);
        _nextEndMs = _untilMs.Values.DefaultIfEmpty(long.MaxValue).Min();
    }
}
