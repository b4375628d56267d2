namespace IoTRan.Control.Networks;

/// <summary>What an apply did, counted in stations, or why it did nothing.</summary>
internal sealed record ApplyOutcome(
    string? Fault = null, bool IsCreated = false, int Added = 0, int Moved = 0, int Removed = 0)
{
    /// <summary>Somebody else changed the network first, so nothing was done.</summary>
    public bool IsOutdated { get; init; }
}
