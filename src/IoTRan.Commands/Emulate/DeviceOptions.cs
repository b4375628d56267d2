using System.CommandLine;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Commands.Emulate;

/// <summary>The options that say how many devices there are, and those of every kind of device.</summary>
/// <param name="cityHasDevices">Whether a city has devices unless the user says otherwise.</param>
internal sealed class DeviceOptions(bool cityHasDevices)
{
    private const int MostDevices = 1_000_000;

    private readonly EventDeviceOptions _eventOptions = new();

    private readonly Option<int?> _devices = NumberOption.Within(
        "--devices", "N", 0, MostDevices,
        $"How many devices there are. Default: {(cityHasDevices ? $"{DeviceMix.UsualPerStation} a station in a city" : "none")}.");

    private readonly Option<int?> _periodic = NumberOption.Within(
        "--periodic", "N", 0, MostDevices, "How many of them are periodic. The rest are event-driven. Default: 1%.");

    private readonly Option<double?> _speedMps = NumberOption.Within(
        "--speed-mps", "V", 0.0, 100,
        $"How fast periodic devices walk, in metres per second. Default: {PeriodicPopulation.UsualSpeedMps}.");

    private readonly Option<int?> _stayRounds = NumberOption.Within(
        "--stay-rounds", "N", 0, int.MaxValue,
        "Mean rounds until a new periodic device replaces one. Default: 0, for never.");

    private readonly Option<int?> _spare = NumberOption.Within(
        "--spare", "N", 0, 1000, "Spare time slots, as in a network file. Default: 0.");

    private readonly Option<int?> _aggregators = NumberOption.Within(
        "--aggregators", "N", 0, 2000,
        "How many queue packets for the server. Default: with devices, one for ten stations.");

    private readonly Option<double?> _uplinkLoad = NumberOption.Within(
        "--uplink-load", "X", 0.01, 2,
        $"Their mean traffic, as a share of what the subcarriers carry. Default: {AggregatorPopulation.UsualLoad}, "
        + $"or with event-driven devices {AggregatorPopulation.UsualLoadWithDevices}.");

    private readonly Option<double?> _downlinkLoss = NumberOption.Within(
        "--downlink-loss", "P", 0, 1.0,
        $"The chance that a device misses an acknowledgement or an order. Default: {DeviceMix.UsualDownlinkLoss}.");

    public IEnumerable<Option> All =>
    [
        _devices, _periodic, _speedMps, _stayRounds, _spare, .. _eventOptions.All, _downlinkLoss, _aggregators,
        _uplinkLoad,
    ];

    public DeviceMix Read(ParseResult parsed, WorldSettings world)
    {
        bool hasDevices = cityHasDevices && world.Scenario.Name == Scenario.City.Name;
        int usual = hasDevices ? Math.Min(MostDevices, DeviceMix.UsualPerStation * world.StationCount) : 0;
        int total = parsed.GetValue(_devices) ?? Math.Max(usual, parsed.GetValue(_periodic) ?? 0);
        int periodic = parsed.GetValue(_periodic) ?? DeviceMix.UsualPeriodic(total);
        if (periodic > total)
        {
            throw new BadInputException($"--periodic: {periodic} is more than --devices, which counts all. Give up to {total}.");
        }

        var walkers = new PeriodicPopulation(
            periodic,
            parsed.GetValue(_speedMps) ?? PeriodicPopulation.UsualSpeedMps,
            parsed.GetValue(_stayRounds) ?? 0,
            parsed.GetValue(_spare) ?? 0);
        var aggregators = new AggregatorPopulation(
            parsed.GetValue(_aggregators) ?? (total > 0 ? DeviceMix.UsualAggregators(world.StationCount) : 0),
            parsed.GetValue(_uplinkLoad)
                ?? (total > periodic ? AggregatorPopulation.UsualLoadWithDevices : AggregatorPopulation.UsualLoad));
        return new DeviceMix(
            periodic > 0 ? walkers : null,
            _eventOptions.Read(parsed, total - periodic),
            aggregators.Count > 0 ? aggregators : null)
        {
            DownlinkLoss = parsed.GetValue(_downlinkLoss) ?? DeviceMix.UsualDownlinkLoss,
        };
    }
}
