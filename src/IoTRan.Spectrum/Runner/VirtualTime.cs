namespace IoTRan.Spectrum.Runner;

/// <summary>Runs actions in the order of their time, and for equal times in the order in which they were scheduled.</summary>
public sealed class VirtualTime : TimeProvider
{
    private readonly PriorityQueue<Action, (long AtMs, long Order)> _queue = new();
    private long _scheduled;

    public long NowMs { get; private set; }

    public override long TimestampFrequency => TimeSpan.MillisecondsPerSecond;

    public override long GetTimestamp() => NowMs;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(NowMs);

    public void At(long atMs, Action action) => _queue.Enqueue(action, (Math.Max(atMs, NowMs), _scheduled++));

    public void After(long delayMs, Action action) => At(NowMs + delayMs, action);

    /// <summary>Runs the action now, and again at this interval until it returns false.</summary>
    public void Every(int intervalMs, Func<bool> action)
    {
        void Repeat()
        {
            if (action())
            {
                After(intervalMs, Repeat);
            }
        }

        After(0, Repeat);
    }

    public void RunFor(long durationMs)
    {
        long endMs = NowMs + durationMs;
        while (_queue.TryPeek(out Action? action, out var due) && due.AtMs < endMs)
        {
            _queue.Dequeue();
            NowMs = due.AtMs;
            action();
        }

        NowMs = endMs;
    }
}
