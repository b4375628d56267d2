namespace IoTRan.Radio;

/// <summary>What a solver has shown about a plan.</summary>
/// <param name="Objective">The plan's own value.</param>
/// <param name="Bound">No plan does better than this.</param>
/// <param name="IsFinished">False when the time limit cut the search short.</param>
public sealed record Proof(double Objective, double Bound, bool IsFinished)
{
    /// <summary>The distance between the two as a share of the larger, so from 0 to 1.</summary>
    public double Gap => Objective == Bound ? 0 : Math.Abs(Objective - Bound) / Math.Max(Objective, Bound);
}
