namespace IoTRan.Spectrum.Sensing;

/// <summary>When a channel was read.</summary>
/// <param name="Count">How many readings there have been since it last went stale.</param>
/// <param name="WatchedMs">From the first of them to the last.</param>
/// <param name="MeasuredAtMs">The last, by our clock, which alone decides what is stale.</param>
/// <param name="RecordedAtMs">The same by a recording's own pace, however fast it is replayed.</param>
public readonly record struct ReadingTimes(long Count, long WatchedMs, long MeasuredAtMs, long RecordedAtMs);
