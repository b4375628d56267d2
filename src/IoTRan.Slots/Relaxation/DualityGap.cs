namespace IoTRan.Slots.Relaxation;

/// <summary>How far the averages of the iterations so far are from solving the relaxation.</summary>
/// <param name="Iterations">How many were averaged.</param>
/// <param name="WorstViolation">Of the averaged matrix. At 0 or below, it meets every constraint.</param>
/// <param name="DualBound">
/// No matrix has a lower worst violation. Above 0, it proves that no schedule with so few slots exists.
/// </param>
public sealed record DualityGap(int Iterations, double WorstViolation, double DualBound)
{
    public double Gap => WorstViolation - DualBound;
}
