using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Uplink.Model;

namespace IoTRan.Emulator.Devices;

/// <summary>A world with its devices placed in it. Every contender gets its own copy of the same devices.</summary>
public sealed class Inhabitants
{
    private readonly EventPlacement? _placement;
    private readonly UplinkProblem? _uplink;

    public Inhabitants(EmulationSettings settings, CancellationToken cancellation = default)
        : this(settings, new World(settings.World, cancellation), cancellation)
    {
    }

    internal Inhabitants(EmulationSettings settings, World world, CancellationToken cancellation)
    {
        World = world;
        Round = settings.Round;
        Mix = settings.Devices;
        _placement = Mix.Events is { } events ? new EventPlacement(World, events.Devices, cancellation) : null;
        _uplink = Mix.HasDevices
            ? Mix.Aggregators?.DeclaredFor(UsualArrivalsPerS())
            : Mix.Aggregators?.DeclaredAlone();
    }

    public World World { get; }

    public DeviceMix Mix { get; }

    public TimeSpan Round { get; }

    /// <summary>Adds what an operator would write in the network file for the devices.</summary>
    public void Configure(Network network, Contender contender)
    {
        int selfChosen = Math.Min(World.Scenario.Demand, World.Plan.Channels - World.Scenario.Reserved.Count);
        network.Slots = Mix.Periodic?.ToSettings(World.Scenario);
        network.Access = Mix.Events?.ToSettings(contender.Controls(Loop.Spectrum) ? null : selfChosen);
        if (Mix.Events is { MostCellOffsetDb: > 0 } events && contender.Controls(Loop.Balance))
        {
            network.Access!.MaxCellOffsetDb = events.MostCellOffsetDb;
        }

        network.Uplink = _uplink is null ? null : AggregatorPopulation.ToSettings(_uplink);
    }

    /// <summary>Null in a world without devices.</summary>
    public PacketTally? CreateTally() => Mix.HasDevices
        ? new PacketTally(World.Stations.Count, Mix.Events?.SlotsPerRound ?? EventPopulation.UsualSlotsPerRound)
        {
            HasUplink = _uplink is not null,
        }
        : null;

    /// <summary>Null in a world without event-driven devices.</summary>
    internal AccessMedium? CreateMedium(PacketTally? packets) =>
        _placement is null ? null : new AccessMedium(World, _placement, packets!);

    internal DeviceContext CreateContext(Contender contender, IRadios radios, IReportSink? planner, Func<long> nowUs)
    {
        Random losses = Seeds.Stream(World.Seed, RandomStreams.Downlinks);
        return new DeviceContext(World, contender, radios, planner, nowUs)
        {
            Downlinks = [.. World.Stations.Select(_ => new Downlink(Mix.DownlinkLoss, losses))],
            Admission = new Admission(Mix.Aggregators?.Count ?? 0),
        };
    }

    /// <summary>In the order of play: the aggregators come last, as they queue what the others got through.</summary>
    internal IDevices[] Create(DeviceContext context, PacketTally? packets, AccessMedium? medium = null)
    {
        TimeSpan? accessSlot = Round / Mix.Events?.SlotsPerRound;
        IDevices?[] kinds =
        [
            Mix.Periodic is { } periodic ? new PeriodicDevices(periodic, Round, accessSlot, context, packets!) : null,
            Mix.Events is { } events ? new EventDevices(events, _placement!, medium!, context, packets!) : null,
            _uplink is null ? null : new EmulatedUplink(_uplink, Round, context, packets),
        ];
        return [.. kinds.OfType<IDevices>()];
    }

    // By station and class, at a load of 1: the uplink is built for that, whatever then comes.
    private double[][] UsualArrivalsPerS()
    {
        double periodicPerS = (Mix.Periodic?.Count ?? 0) / Round.TotalSeconds / World.Stations.Count;
        double slotsPerS = (Mix.Events?.SlotsPerRound ?? 0) / Round.TotalSeconds;
        (double alarms, double reports) = Mix.Events is { } events
            ? CellTraffic.UsualPerDeviceSlot(events, World.Stations.Count, World.Seed)
            : default;
        double[] ArrivalsAt(int station)
        {
            var perS = new double[PacketKinds.All.Length];
            double deviceSlotsPerS = (_placement?.DevicesOf(station).Length ?? 0) * slotsPerS;
            perS[(int)PacketKind.Alarm] = alarms * deviceSlotsPerS;
            perS[(int)PacketKind.Periodic] = periodicPerS;
            perS[(int)PacketKind.Report] = reports * deviceSlotsPerS;
            return perS;
        }

        return [.. Enumerable.Range(0, World.Stations.Count).Select(ArrivalsAt)];
    }
}
