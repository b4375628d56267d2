namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// A way to share channels out. The last three are the paper's, and may give a plan that is not valid.
/// </summary>
public enum ChannelMethod
{
    /// <summary>Neighbours bargain for the highest total reward.</summary>
    Negotiated,

    /// <summary>Stations are served in turn, and the polish lets the rewards decide which gets what.</summary>
    Ladder,

    /// <summary>The highest reward first.</summary>
    Greedy,

    /// <summary>The highest reward per rival first.</summary>
    DegreeGreedy,

    /// <summary>Fast allocation, in a reading that settles.</summary>
    Fast,

    /// <summary>Fast allocation as printed, which oscillates.</summary>
    FastPrinted,

    /// <summary>Dual decomposition.</summary>
    Dual,
}

/// <summary>Null leaves a choice to the method. A method ignores those that are not its own.</summary>
/// <param name="Iterations">For negotiated, dual and both fast methods.</param>
/// <param name="Polish">Whether to improve the result centrally. By default negotiated and ladder do.</param>
/// <param name="Claims">Whether the ladder lets a station take channels from richer rivals, as it does live.</param>
/// <param name="Mend">Whether dual prices end with the greedy protocol, as they do live, and so are feasible.</param>
public sealed record ChannelPlanOptions(
    int? Iterations = null, bool? Polish = null, bool Claims = false, bool Mend = false);
