using IoTRan.Api;
using IoTRan.Emulator.Devices;

namespace IoTRan.Emulator.Running;

public enum Loop
{
    Spectrum,
    Slots,
    Access,
    Uplink,

    /// <summary>Evening out the cells' loads, which is part of access.</summary>
    Balance,
}

/// <summary>One way of running the world's radios: a profile on a network of its own, or no controller at all.</summary>
/// <param name="Name">The profile, which also names its scoreboard.</param>
/// <param name="Network">Null for a baseline.</param>
public sealed record Contender(string Name, string? Network)
{
    public static Contender Uncontrolled { get; } = new("uncontrolled", Network: null);

    /// <summary>The same radios, but each station also plans its own preambles.</summary>
    public static Contender Local { get; } = new("local", Network: null) { PlansAlone = true };

    /// <summary>"exclusive" or "reuse". Null leaves it to <see cref="ReusesChannelsFor"/>.</summary>
    public string? Sharing { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Sensing { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Allocation { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Slots { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Access { get; init; }

    /// <summary>In place of the profile's.</summary>
    public string? Uplink { get; init; }

    /// <summary>A loop that the stations run as the baseline does, which shows what it contributes.</summary>
    public Loop? Without { get; init; }

    public bool PlansAlone { get; private init; }

    public bool Controls(Loop loop) => loop switch
    {
        _ when PlansAlone => loop == Loop.Access,
        Loop.Balance => Name == NetworkDefaults.Profile && Controls(Loop.Access) && Without != loop,
        _ => Network is not null && Without != loop,
    };

    /// <summary>
    /// Event-driven devices need so many channels that exclusion would crowd them off the quiet ones.
    /// </summary>
    public bool ReusesChannelsFor(DeviceMix devices) => Sharing is null
        ? devices.Events is { Preambles: null } && (Name, Sensing, Allocation) is ("tuned", null or "rotating", null)
        : Sharing == NetworkValidator.Reuse;
}
