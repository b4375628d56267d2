namespace IoTRan.Spectrum.Sharing;

/// <summary>The time from a station's opening to its closing, during which its planned channels may change.</summary>
internal sealed class SearchPeriod(long openedAtMs)
{
    /// <summary>Reports come in bursts. A search starts once the burst that opened it is in.</summary>
    public const int BurstMs = 120;

    /// <summary>For a station that must leave its channel.</summary>
    public const int LongestForcedMs = 2000;

    private const int QuietMs = 300;

    // Neighbours that never go quiet must not hold a move up for ever.
    private const int LongestMs = 20_000;

    private long _burstEndsAtMs;
    private long _activeAtMs;

    /// <summary>The number of the station's own latest news, or 0 if the search is for a neighbour's.</summary>
    public long News { get; set; }

    /// <summary>The highest that was expected on the channels in use as the search began.</summary>
    public double LossBefore { get; private set; }

    public bool HasMoved { get; set; }

    public void NoteBurst(long nowMs) => _burstEndsAtMs = Math.Min(nowMs + BurstMs, openedAtMs + LongestMs);

    public void NoteActivity(long nowMs) => _activeAtMs = nowMs;

    public void NoteLoss(Func<double> expectedLoss, long nowMs)
    {
        if (nowMs < _burstEndsAtMs + BurstMs)
        {
            LossBefore = Math.Max(LossBefore, expectedLoss());
        }
    }

    public bool IsInBurst(long nowMs) => nowMs < _burstEndsAtMs;

    /// <summary>Whether it has waited as long as it should for neighbours that keep arriving.</summary>
    public bool HasWaited(long nowMs) => nowMs - openedAtMs > 3 * QuietMs;

    public bool IsQuiet(long neighboursChangedAtMs, long nowMs) =>
        nowMs - Math.Max(_activeAtMs, neighboursChangedAtMs) >= QuietMs;

    public bool IsOverdue(bool isForced, long nowMs) => nowMs - openedAtMs >= (isForced ? LongestForcedMs : LongestMs);
}
