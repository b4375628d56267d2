using IoTRan.Emulator.Access;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Devices;

/// <summary>The settings of each kind of device. Null is none of that kind.</summary>
public sealed record DeviceMix(
    PeriodicPopulation? Periodic = null, EventPopulation? Events = null, AggregatorPopulation? Aggregators = null)
{
    public const int UsualPerStation = 200;
    public const double UsualPeriodicShare = 0.01;
    public const double UsualDownlinkLoss = 0.05;
    public const int UsualStationsPerAggregator = 10;

    /// <summary>The chance that a device misses an acknowledgement or an order.</summary>
    public double DownlinkLoss { get; init; } = UsualDownlinkLoss;

    public bool HasDevices => Periodic is not null || Events is not null;

    public static int UsualPeriodic(int devices) => (int)Math.Round(UsualPeriodicShare * devices);

    public static int UsualAggregators(int stations) => (stations + UsualStationsPerAggregator - 1) / UsualStationsPerAggregator;

    /// <summary>The whole world, as the demo has it.</summary>
    public static DeviceMix Usual(int stations)
    {
        int devices = UsualPerStation * stations;
        return new DeviceMix(
            new PeriodicPopulation(UsualPeriodic(devices)),
            new EventPopulation(devices - UsualPeriodic(devices)),
            new AggregatorPopulation(UsualAggregators(stations), AggregatorPopulation.UsualLoadWithDevices));
    }

    /// <summary>Such as "675 periodic devices".</summary>
    public IEnumerable<string> Summaries() => new[] { Periodic?.Summary, Events?.Summary, Aggregators?.Summary }.OfType<string>();

    /// <summary>Reserves the periodic devices' channel, and leaves the demand to the others unless the user has set it.</summary>
    public Scenario Fit(Scenario scenario, bool isDemandGiven = false)
    {
        scenario = scenario with { ReservedChannel = Periodic is null ? null : scenario.Plan.Channels - 1 };
        return Events is { Preambles: null } && !isDemandGiven
            ? scenario with { Demand = Events.MostChannels, IsDemandLearned = true }
            : scenario;
    }
}
