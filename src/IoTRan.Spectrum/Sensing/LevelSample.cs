namespace IoTRan.Spectrum.Sensing;

/// <summary>One reading of a channel.</summary>
/// <param name="Mw">Its power.</param>
/// <param name="GapMs">Since the reading before, or 0 for the first.</param>
public readonly record struct LevelSample(float Mw, int GapMs)
{
    /// <summary>Readings that come closer together than this share one look's worth of memory.</summary>
    public const int LookMs = 100;

    /// <summary>Times stop counting here, long after they matter, so that they cannot overflow.</summary>
    public const int LongestMs = 86_400_000;

    /// <summary>How much of a look it is worth, from 0 to 1.</summary>
    public float Looks => Math.Min(1, GapMs / (float)LookMs);

    /// <summary>A time that was so long at the reading before.</summary>
    public int After(int elapsedMs) => Math.Min(elapsedMs + GapMs, LongestMs);
}
