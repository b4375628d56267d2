using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Devices;

/// <summary>What one contender's devices live among.</summary>
/// <param name="World">The truth. Its seed places and moves the devices, alike for all contenders.</param>
/// <param name="Contender">Says which loops the controller runs.</param>
/// <param name="Radios">The stations, with the channels that they hold.</param>
/// <param name="Controller">Takes the stations' reports. Null for the uncontrolled baseline.</param>
/// <param name="NowUs">The clock of the time slots.</param>
public sealed record DeviceContext(
    World World, Contender Contender, IRadios Radios, IController? Controller, Func<long> NowUs)
{
    /// <summary>Null if the stations run this loop as the baseline does.</summary>
    public IController? ControllerOf(Loop loop) => Contender.Controls(loop) ? Controller : null;
}
