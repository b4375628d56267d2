namespace IoTRan.Emulator.Running;

public enum Loop
{
    Spectrum,
    Slots,
    Access,
    Uplink,
}

/// <summary>One way of running the world's radios: a profile on a network of its own, or no controller at all.</summary>
/// <param name="Name">The profile, which also names its scoreboard.</param>
/// <param name="Network">Null for the baseline.</param>
public sealed record Contender(string Name, string? Network)
{
    public static Contender Uncontrolled { get; } = new("uncontrolled", Network: null);

    /// <summary>In place of the profile's.</summary>
    public string? Sensing { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Allocation { get; init; }

    /// <summary>A loop that the stations run as the baseline does, which shows what it contributes.</summary>
    public Loop? Without { get; init; }

    public bool Controls(Loop loop) => Network is not null && Without != loop;
}
