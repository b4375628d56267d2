using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;
using IoTRan.Uplink.Model;

namespace IoTRan.Emulator.Devices;

/// <summary>A world with its devices placed in it. Every contender gets its own copy of the same devices.</summary>
public sealed class Inhabitants
{
    private readonly DeviceMix _mix;
    private readonly EventPlacement? _placement;
    private readonly UplinkProblem? _uplink;

    public Inhabitants(EmulationSettings settings, CancellationToken cancellation = default)
    {
        World = new World(settings.World, cancellation);
        Round = settings.Round;
        _mix = settings.Devices;
        _placement = _mix.Events is { } events ? new EventPlacement(World, events.Devices, cancellation) : null;
        _uplink = _mix.HasDevices
            ? _mix.Aggregators?.DeclaredFor(UsualArrivalsPerS())
            : _mix.Aggregators?.DeclaredAlone();
    }

    public World World { get; }

    public TimeSpan Round { get; }

    /// <summary>Adds what an operator would write in the network file for the devices.</summary>
    public void Configure(Network network, Contender contender)
    {
        int selfChosen = Math.Min(World.Scenario.Demand, World.Plan.Channels - World.Scenario.Reserved.Count);
        network.Slots = _mix.Periodic?.ToSettings(World.Scenario);
        network.Access = _mix.Events?.ToSettings(contender.Controls(Loop.Spectrum) ? null : selfChosen);
        network.Uplink = _uplink is null ? null : AggregatorPopulation.ToSettings(_uplink);
    }

    /// <summary>Null in a world without devices.</summary>
    public PacketTally? CreateTally() => _mix.HasDevices
        ? new PacketTally(World.Stations.Count, _mix.Events?.SlotsPerRound ?? EventPopulation.UsualSlotsPerRound)
        {
            HasUplink = _uplink is not null,
        }
        : null;

    /// <summary>In the order of play: the aggregators come last, as they queue what the others got through.</summary>
    public IDevices[] Create(DeviceContext context, PacketTally? packets)
    {
        IDevices?[] kinds =
        [
            _mix.Periodic is { } periodic ? new PeriodicDevices(periodic, Round, context, packets!) : null,
            _mix.Events is { } events ? new EventDevices(events, _placement!, context, packets!) : null,
            _uplink is null ? null : new EmulatedUplink(_uplink, Round, context, packets),
        ];
        return [.. kinds.OfType<IDevices>()];
    }

    // By station and class, at a load of 1: the uplink is built for that, whatever then comes.
    private double[][] UsualArrivalsPerS()
    {
        double periodicPerS = (_mix.Periodic?.Count ?? 0) / Round.TotalSeconds / World.Stations.Count;
        double slotsPerS = (_mix.Events?.SlotsPerRound ?? 0) / Round.TotalSeconds;
        (double alarms, double reports) = _mix.Events is { } events
            ? CellTraffic.UsualPerDeviceSlot(events, World.Stations.Count, World.Seed)
            : default;
        double[] ArrivalsAt(int station)
        {
            var perS = new double[Enum.GetValues<PacketKind>().Length];
            double deviceSlotsPerS = (_placement?.DevicesOf(station).Length ?? 0) * slotsPerS;
            perS[(int)PacketKind.Alarm] = alarms * deviceSlotsPerS;
            perS[(int)PacketKind.Periodic] = periodicPerS;
            perS[(int)PacketKind.Report] = reports * deviceSlotsPerS;
            return perS;
        }

        return [.. Enumerable.Range(0, World.Stations.Count).Select(ArrivalsAt)];
    }
}
