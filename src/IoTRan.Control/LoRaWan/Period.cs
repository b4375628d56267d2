using IoTRan.Api.V1;

namespace IoTRan.Control.LoRaWan;

/// <summary>The time that some frames span, and their delivery along it.</summary>
internal sealed class Period
{
    public const long HourMs = 3_600_000;
    public const long DayMs = 24 * HourMs;

    private const int FewestSteps = 6;
    private const int MostSteps = 100;
    private const int FramesPerStep = 5;

    private static readonly long[] UsualStepsMs =
        [10_000, 60_000, 300_000, 900_000, HourMs, 3 * HourMs, 6 * HourMs, DayMs, 7 * DayMs];

    // Outside these, a time is that of a wrong clock, which would make every device look silent.
    private readonly long _leastMs;
    private readonly long _mostMs;

    /// <param name="timesMs">Those of the frames, in order.</param>
    /// <param name="quietMs">How long nothing has come since the last of them.</param>
    private Period(long[] timesMs, long quietMs)
    {
        (long earlyMs, long lateMs) = (timesMs[timesMs.Length / 20], timesMs[^(1 + (timesMs.Length / 20))]);
        long reachMs = Math.Max(7 * DayMs, 3 * (lateMs - earlyMs));
        (_leastMs, _mostMs) = (Math.Max(1, earlyMs - reachMs), lateMs + reachMs);
        (FirstMs, LastMs) = (Array.Find(timesMs, Has), Array.FindLast(timesMs, Has));
        EndMs = LastMs + quietMs;

        long shortestStepMs =
            1 + ((LastMs - FirstMs) / Math.Clamp(timesMs.Length / FramesPerStep, FewestSteps, MostSteps));
        StepMs = UsualStepsMs.FirstOrDefault(stepMs => stepMs >= shortestStepMs, shortestStepMs);
        IEnumerable<long> starts = Enumerable.Sequence(FirstMs - (FirstMs % StepMs), LastMs, StepMs);
        Steps = [.. starts.Select(startMs => new DeliveryStep { StartUnixMs = startMs })];
        LastHour = new DeliveryStep { StartUnixMs = EndMs - HourMs };
    }

    public long FirstMs { get; }

    public long LastMs { get; }

    public long EndMs { get; }

    public long StepMs { get; }

    public DeliveryStep[] Steps { get; }

    public DeliveryStep LastHour { get; }

    /// <summary>Null if no frame has a time.</summary>
    public static Period? Of(IEnumerable<Frame> frames, long quietMs)
    {
        long[] times = [.. frames.Select(frame => frame.UnixMs).Where(unixMs => unixMs > 0)];
        Array.Sort(times);
        return times.Length == 0 ? null : new Period(times, quietMs);
    }

    public bool Has(long unixMs) => unixMs >= _leastMs && unixMs <= _mostMs;

    public int BatchOf(long unixMs) => (int)((unixMs - FirstMs) * BatchMean.Batches / (LastMs - FirstMs + 1));

    public void Add(SentFrames sent)
    {
        Count(sent, Steps[(sent.UnixMs - Steps[0].StartUnixMs) / StepMs]);
        if (sent.UnixMs > LastHour.StartUnixMs)
        {
            Count(sent, LastHour);
        }
    }

    private static void Count(SentFrames sent, DeliveryStep step)
    {
        step.FramesExpected += (ulong)sent.Count;
        step.FramesReceived += sent.IsLost ? 0ul : 1;
    }
}
