using System.Runtime.InteropServices;

namespace IoTRan.Spectrum.Sensing;

/// <summary>What tells that a signal which was heard on a channel has left. It is packed, as a city has many.</summary>
/// <param name="quietSoFar">The channel's readings before the first that was not quiet.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct SignalHistory(QuietRun quietSoFar)
{
    private QuietRun _free = quietSoFar;

    // A few readings convince only if they are well below the threshold.
    private QuietRun _quiet = quietSoFar;
    private BurstHold _bursts;

    /// <summary>False in the default value, which stands for a channel that has always been quiet.</summary>
    public bool HasBegun { get; } = true;

    /// <summary>Null unless a burst still keeps the channel busy.</summary>
    public readonly int? SinceBurstMs => _bursts.IsOn ? _bursts.SinceBurstMs : null;

    /// <summary>Once the signal has left, gives the mean of the readings since, as the channel's level.</summary>
    public PowerMean? Add(LevelSample sample, float thresholdMw, float freeMw, float quietMw)
    {
        bool isBurst = _bursts.Add(sample, thresholdMw, _free);
        _free = isBurst ? default : _free.With(sample, freeMw);
        _quiet = isBurst ? default : _quiet.With(sample, quietMw);

        // A mean alone would take the longer to fall the louder the signal was, and the less often the radio reports.
        bool hasConvinced = _free.HasConvincedFor(_bursts.WaitMs);
        if (!hasConvinced && !_quiet.HasLastedLongestWait)
        {
            return null;
        }

        _bursts.End();
        return hasConvinced ? _free.Mean : _quiet.Mean;
    }
}
