namespace IoTRan.Access.Live;

/// <summary>How much thought has gone into a station's plan.</summary>
public enum PlanStage
{
    /// <summary>Devices were placed as they came, and no epoch has been planned.</summary>
    Provisional,

    /// <summary>The first plan, which is waiting to be improved.</summary>
    Greedy,
    Improved,
}

/// <summary>All that a station knows. It is never changed once made, so another thread can plan from it.</summary>
public sealed record LoopState(PreambleTable Table, PlanStage Stage)
{
    public ActivityEstimate Estimate { get; init; } =
        ActivityEstimate.Blank(Table.ChannelOf.Keys, Stage == PlanStage.Provisional ? 0 : GentleReplan.SettlingEpochs);

    /// <summary>Since the station last started.</summary>
    public long Epochs { get; init; }

    /// <summary>Successes per slot in the last epoch.</summary>
    public double Throughput { get; init; }

    public bool IsCensored { get; init; }

    /// <summary>Devices that the last replan moved.</summary>
    public int Moved { get; init; }
}
