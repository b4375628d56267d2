using System.Runtime.InteropServices;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Notices a transmitter that is on too briefly to lift the mean, and keeps its channel busy through its pauses.
/// A burst is a cumulative sum (CUSUM) of power above the threshold that the noise before it cannot explain.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct BurstHold
{
    public const int ShortestWaitMs = 5000;

    // In thresholds. One reading 10 dB above is a burst on any background, and so are nine that are 3 dB above.
    private const float SureExcess = 9;

    // In means of the background. Noise exceeds 15 times its mean in one reading of three million.
    private const float UnlikelyExcess = 15;
    private const int LeastBackgroundReadings = 4;

    // A transmitter that is off for over three times as long as it is on sends in bursts, and will be back.
    private const int OffPerOn = 3;

    private float _excessMw;
    private ushort _bridgedPauseMs;
    private int _onLessOffMs;

    public bool IsOn { get; private set; }

    public int SinceBurstMs { get; private set; }

    /// <summary>How long the channel must be quiet before what was heard on it is forgotten.</summary>
    public readonly int WaitMs => IsOn ? Math.Max(ShortestWaitMs, (int)_bridgedPauseMs) : ShortestWaitMs;

    /// <summary>Whether the reading completes a burst. The background is the quiet readings before it.</summary>
    public bool Add(LevelSample sample, float thresholdMw, QuietRun background)
    {
        SinceBurstMs = sample.After(SinceBurstMs);
        _excessMw = Math.Max(0, _excessMw + sample.Mw - thresholdMw);
        bool isBurst = _excessMw > 0 && _excessMw > MostExcessMw(thresholdMw, background);
        if (isBurst)
        {
            Start();
        }

        if (IsOn)
        {
            int changeMs = sample.Mw > thresholdMw ? OffPerOn * sample.GapMs : -sample.GapMs;
            _onLessOffMs = Math.Clamp(_onLessOffMs + changeMs, -LevelSample.LongestMs, LevelSample.LongestMs);
        }

        return isBurst;
    }

    public void End() => IsOn = false;

    // A faster radio gives noise more chances, and a real burst more readings, so the bar rises with the rate.
    private static float MostExcessMw(float thresholdMw, QuietRun background)
    {
        float readingsPerLook = Math.Max(1, background.Mean.Samples / PowerMean.MemoryLooks);
        return background.Readings < LeastBackgroundReadings
            ? SureExcess * thresholdMw
            : Math.Min(SureExcess * thresholdMw, UnlikelyExcess * background.Mean.Mw * readingsPerLook);
    }

    private void Start()
    {
        if (!IsOn)
        {
            // Its channel was given away in a pause, so the next wait is twice that pause.
            bool isBack = _onLessOffMs < 0 && SinceBurstMs <= QuietRun.LongestWaitMs;
            _bridgedPauseMs = (ushort)(isBack ? Math.Min(2 * SinceBurstMs, QuietRun.LongestWaitMs) : 0);
            _onLessOffMs = 0;
        }

        (IsOn, SinceBurstMs, _excessMw) = (true, 0, 0);
    }
}
