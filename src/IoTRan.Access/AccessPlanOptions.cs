using IoTRan.Access.Planning;
using IoTRan.Radio;

namespace IoTRan.Access;

/// <summary>A way to give devices their channels.</summary>
public enum AccessMethod
{
    /// <summary>Simulated annealing on the collision weight.</summary>
    Anneal,

    /// <summary>Each device in turn takes the channel where it conflicts least.</summary>
    Greedy,

    /// <summary>Block coordinate descent (BCD) on the collision weight, after Liu et al.</summary>
    PairwiseBcd,

    /// <summary>BCD on the throughput. It needs a trace.</summary>
    ExactBcd,

    /// <summary>The baseline of Raghuwanshi et al.</summary>
    Kmedoids,

    /// <summary>The same, with its first medoids spread out.</summary>
    KmedoidsPlusPlus,

    /// <summary>Merges clusters by their strongest pair. It is reconstructed from its name.</summary>
    Mmpc,

    /// <summary>Merges clusters by the sum of their pairs. It is reconstructed from its name.</summary>
    Mspc,

    /// <summary>No plan: a device draws a channel each time.</summary>
    Lte,

    /// <summary>The optimum, for up to 22 devices.</summary>
    Exact,
}

/// <summary>A barring factor in place of the method's own.</summary>
public enum BarringChoice
{
    /// <summary>The best of 3GPP's levels on the trace.</summary>
    Level,

    /// <summary>The best of all factors on the trace.</summary>
    Peak,

    /// <summary>No device is barred.</summary>
    None,
}

/// <summary>How many channels there are or may be, and how they are given out.</summary>
public sealed record AccessPlanOptions
{
    /// <summary>How many there are. Give either this or <see cref="Target"/>.</summary>
    public int? Channels { get; init; }

    /// <summary>Finds the fewest channels that keep the collision weight per channel at or below this.</summary>
    public double? Target { get; init; }

    /// <summary>Default: annealing.</summary>
    public AccessMethod Method { get; init; }

    /// <summary>Default: the method's own factor.</summary>
    public BarringChoice? Barring { get; init; }

    /// <summary>For annealing: work this many times as long. Default: 1.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>For BCD: keep the best of this many random starts. Default: 1.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>Also judge the method on the end of the trace, under a plan that is fitted to the rest.</summary>
    public bool HoldsOut { get; init; }

    /// <summary>Seek a better lower bound, for up to 1,000 devices. A target does so for up to 80.</summary>
    public bool SeeksTightBound { get; init; }

    /// <summary>For each search for that bound. Default: 30 seconds.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The same input gives the same plan with the same seed. Default: 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Stands in for the method. The solver is native code, which this package does not have.</summary>
    public IAccessSolver? Solver { get; init; }

    public string MethodName => Solver?.Name ?? Method.ToName();
}
