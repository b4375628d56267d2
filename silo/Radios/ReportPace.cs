namespace IoTRan.Silo.Radios;

/// <summary>
/// Notices a radio that has stopped behind an agent that goes on. That shows only if it used to report regularly: one
/// that tells of changes alone may be quiet for any time.
/// </summary>
internal sealed record ReportPace(long FirstAtMs, long LastAtMs, long Reports = 1, long LongestGapMs = 0)
{
    private const int LeastReports = 3;
    private const int LeastSpanMs = 1000;
    private const int GapsUntilOverdue = 5;
    private const int LeastWaitMs = 2000;

    // A radio that tells of changes alone sends a run of them as it finds its devices.
    private const int LeastReportsOfHabit = 20;
    private const int LeastSpanOfHabitMs = 30_000;

    public ReportPace After(long nowMs) => new(FirstAtMs, nowMs, Reports + 1, Math.Max(LongestGapMs, nowMs - LastAtMs));

    public bool IsOverdue(long nowMs) => Reports >= LeastReports
        && LastAtMs - FirstAtMs >= LeastSpanMs
        && nowMs - LastAtMs > Math.Max(LeastWaitMs, GapsUntilOverdue * LongestGapMs);

    /// <summary>Overdue after so long a habit of reporting that its devices should go to others.</summary>
    public bool HasStopped(long nowMs) =>
        Reports >= LeastReportsOfHabit && LastAtMs - FirstAtMs >= LeastSpanOfHabitMs && IsOverdue(nowMs);
}
