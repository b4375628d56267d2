using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Running;

/// <summary>A world, and how fast and for how long it runs.</summary>
/// <param name="World">What is emulated.</param>
/// <param name="Round">The time from one measurement to the next, if the machine keeps up.</param>
/// <param name="Duration">Counted from the first round. Null runs until cancelled.</param>
public sealed record EmulationSettings(WorldSettings World, TimeSpan Round, TimeSpan? Duration)
{
    public DeviceMix Devices { get; init; } = new();

    /// <summary>Lets other threads watch the run and change its world.</summary>
    public RunControl? Control { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;
}
