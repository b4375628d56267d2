using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Devices;

/// <summary>What one contender's devices live among.</summary>
/// <param name="World">The truth. Its seed places and moves the devices, alike for all contenders.</param>
/// <param name="Contender">Says which loops are planned.</param>
/// <param name="Radios">The stations, with the channels that they hold.</param>
/// <param name="Planner">Takes the stations' reports. Null for the uncontrolled baseline.</param>
/// <param name="NowUs">The clock of the time slots.</param>
internal sealed record DeviceContext(
    World World, Contender Contender, IRadios Radios, IReportSink? Planner, Func<long> NowUs)
{
    /// <summary>By station.</summary>
    public required Downlink[] Downlinks { get; init; }

    public required Admission Admission { get; init; }

    /// <summary>Null if the stations run this loop as the baseline does.</summary>
    public IReportSink? PlannerOf(Loop loop) => Contender.Controls(loop) ? Planner : null;
}
