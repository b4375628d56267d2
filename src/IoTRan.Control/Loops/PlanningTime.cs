namespace IoTRan.Control.Loops;

/// <summary>How long jobs take in virtual time. It is stated and not measured, so that a seed repeats.</summary>
public sealed record PlanningTime(int SolveMs, int SpareMs)
{
    public static PlanningTime None { get; } = new(SolveMs: 0, SpareMs: 0);

    /// <summary>More than a replan takes alone, since live it also waits for the solver pool and for storage.</summary>
    public static PlanningTime Usual { get; } = new(SolveMs: 200, SpareMs: 2000);

    public int MsFor(JobCost cost) => cost switch
    {
        JobCost.Solve => SolveMs,
        JobCost.Spare => SpareMs,
        _ => 0,
    };
}
