using IoTRan.Slots.Rounding;

namespace IoTRan.Slots.Relaxation;

/// <summary>Settings of SIG-SDP. Its baselines take the seed, and the rounding if they round vectors.</summary>
public sealed record RelaxationOptions
{
    public int Seed { get; init; } = 1;

    /// <summary>How fast the weights and the matrix move (eta).</summary>
    public double Step { get; init; } = 0.04;

    /// <summary>Of multiplicative weights, for each number of slots that is tried (N).</summary>
    public int Iterations { get; init; } = 150;

    public RoundingEffort Rounding { get; init; } = new();

    /// <summary>The most that work at once. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
