using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>Holds each row of a recording back until its time has come.</summary>
internal sealed class ReplayPacer(double speed, TimeProvider time)
{
    // A live tool that stamps whole seconds seems ahead by up to this much.
    private const int LiveStampErrorMs = 1000;

    private long? _firstRowAtMs;
    private TimeSpan? _previousTime;
    private double _recordedMs;

    /// <summary>A file, which cannot be live.</summary>
    public bool IsRecording { get; init; }

    /// <summary>How far the recording's own time has run ahead of real time. It never falls.</summary>
    public long AheadMs { get; private set; }

    public Task WaitForAsync(TimeSpan rowTime, CancellationToken cancellation)
    {
        // The recorders use the wall clock, which can step back.
        _recordedMs += Math.Max(0, (rowTime - (_previousTime ?? rowTime)).TotalMilliseconds);
        _previousTime = rowTime;
        _firstRowAtMs ??= time.MonotonicMs;
        long elapsedMs = time.MonotonicMs - _firstRowAtMs.Value;
        double dueMs = Math.Max(elapsedMs, _recordedMs / speed);
        if (_recordedMs - dueMs > Math.Max(AheadMs, IsRecording ? 0 : LiveStampErrorMs))
        {
            AheadMs = (long)(_recordedMs - dueMs);
        }

        long waitMs = (long)Math.Min(dueMs - elapsedMs, int.MaxValue);
        return Task.Delay(TimeSpan.FromMilliseconds(waitMs), time, cancellation);
    }
}
