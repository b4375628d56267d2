namespace IoTRan.Uplink.Model;

public enum ServiceKind
{
    /// <summary>All packets of a class have one size.</summary>
    Deterministic,

    /// <summary>Sizes are exponentially distributed.</summary>
    Exponential,
}

/// <summary>What all nodes agree on. A class goes by its place in the list.</summary>
public sealed record Traffic(TrafficClass[] Classes, ServiceKind Service)
{
    public int Count => Classes.Length;

    public double OfferedBps(double[] arrivalsPerS) =>
        Classes.Select((each, index) => each.PacketBits * arrivalsPerS[index]).Sum();

    /// <summary>
    /// The most urgent first. Under overload this keeps the urgent classes flowing, and starves the patient ones.
    /// </summary>
    public int[] ByUrgency() => [.. Enumerable.Range(0, Count).OrderBy(index => Classes[index].BudgetS)];
}
