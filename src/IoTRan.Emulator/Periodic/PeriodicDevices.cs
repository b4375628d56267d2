using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Slots.Greedy;
using IoTRan.Slots.Model;

namespace IoTRan.Emulator.Periodic;

/// <summary>
/// One contender's periodic devices. The stations report their gains as a round starts, if those have moved. One period
/// is played at a random moment of each round, with the devices as far as they had walked and the schedules that had
/// taken effect by then. So the score includes all the delay between a measurement and the schedule that follows.
/// </summary>
internal sealed class PeriodicDevices : IDevices
{
    // Of the stations' spacing. A shorter walk changes no gain by enough to matter.
    private const double WalkBetweenReports = 0.005;

    private readonly DeviceContext _context;
    private readonly IReportSink? _controller;
    private readonly double _downlinkSlotUs;
    private readonly Func<long> _nowUs;
    private readonly PacketTally _packets;
    private readonly IReadOnlyDictionary<string, int> _stationById;
    private readonly double _roundsPerReport;
    private readonly SlotParameters _parameters;
    private readonly WalkArea _area;
    private readonly Walkers _walkers;
    private readonly PeriodicMedium _medium;
    private readonly Random _random;
    private readonly ScheduleInbox _inbox = new();
    private readonly SlotOrders _orders = new();
    private PeriodicTally _tally;
    private long? _roundStartUs;

    /// <summary>The downlink runs in the event-driven devices' slots, or without any in the periodic ones.</summary>
    public PeriodicDevices(
        PeriodicPopulation population, TimeSpan round, TimeSpan? accessSlot, DeviceContext context, PacketTally packets)
    {
        World world = context.World;
        double stepM = population.SpeedMps * round.TotalSeconds;
        _context = context;
        _controller = context.PlannerOf(Loop.Slots);
        _nowUs = context.NowUs;
        _packets = packets;
        _stationById = world.StationById;
        _roundsPerReport =
            population.StayRounds > 0 ? 1 : Math.Ceiling(WalkBetweenReports * world.Scenario.SpacingM / stepM);
        _parameters = PeriodicPopulation.ParametersFor(world.Plan);
        _downlinkSlotUs = accessSlot?.TotalMicroseconds ?? (1e6 * _parameters.Packet.SlotSeconds);
        _area = new WalkArea(world.Stations, world.Scenario.SpacingM);
        _walkers = new Walkers(
            _area, population.Count, stepM, population.StayRounds, Seeds.Stream(world.Seed, RandomStreams.Walks));
        _medium = new PeriodicMedium(_area.Stations, _parameters);
        _random = Seeds.Stream(world.Seed, RandomStreams.PeriodicPackets);
        _tally = new PeriodicTally(_parameters.TargetError);
    }

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        long nowUs = _nowUs();
        Site[] before = _walkers.Places;
        long? startUs = _roundStartUs;
        _roundStartUs = nowUs;
        if (startUs is not null)
        {
            _walkers.Step();
        }

        if (round % _roundsPerReport == 0)
        {
            await ReportAsync(nowUs, cancellation);
        }

        if (startUs is not null)
        {
            double progress = _random.NextDouble();
            Site[] places = [.. before.Zip(_walkers.Places, (start, end) => Between(start, end, progress))];
            PlayPeriod(places, startUs.Value + (long)(progress * (nowUs - startUs.Value)));
        }
    }

    public void Apply(IMessage plan, long receivedUs)
    {
        // The silo may still have a schedule from the network's last run, which the baseline must not follow.
        if (plan is Schedule schedule && _controller is not null)
        {
            _inbox.Receive(schedule, receivedUs);
            Downlink downlink = _context.Downlinks[_stationById[schedule.Station]];
            _orders.Send(schedule, downlink, (_packets.RoundSlot, receivedUs), _downlinkSlotUs);
        }
    }

    public void EndWarmUp() => _tally = new PeriodicTally(_parameters.TargetError);

    public PeriodicScore Score() => _tally.ToScore();

    // A device that is replaced stays where it is until the round ends.
    private static Site Between(Site start, Site end, double progress) => start.Id != end.Id
        ? start
        : start with { X = double.Lerp(start.X, end.X, progress), Y = double.Lerp(start.Y, end.Y, progress) };

    private async Task ReportAsync(long nowUs, CancellationToken cancellation)
    {
        var deployment = new Deployment(_area.Stations, _walkers.Places);
        IEnumerable<string> stations = _area.Stations.Select(station => station.Id);
        if (_controller is null)
        {
            // The baseline is MINTP, made afresh from the gains that a controller would be told. Its orders cost
            // nothing.
            var problem = new SlotProblem(deployment.Measure(_parameters), _parameters);
            SlotSchedule planned = GreedyScheduler.Mintp(problem, cancellation: cancellation);
            foreach (Schedule schedule in Schedules.Of(problem, planned, stations, nowUs))
            {
                _inbox.Receive(schedule, nowUs);
            }

            return;
        }

        ILookup<string, HeardDevice> heard = deployment.MeasurablePairs(_parameters)
            .ToLookup(pair => pair.Station, pair => new HeardDevice { Device = pair.Device, GainDb = pair.GainDb });
        foreach (string station in stations)
        {
            var report = new Report { Station = station, Heard = new() { Devices = { heard[station] } } };
            await _controller.ReportAsync(report, cancellation);
        }
    }

    private void PlayPeriod(Site[] places, long momentUs)
    {
        List<Schedule> inForce = _inbox.InForceAt(momentUs);
        Dictionary<string, Order> before = _orders.Followed;
        _orders.Follow(PeriodicMedium.OrdersIn(inForce), momentUs);
        Dictionary<string, Order> orders = _orders.Followed;
        (Site Place, Order Order)[] sending =
            [.. places.Where(place => orders.ContainsKey(place.Id)).Select(place => (place, orders[place.Id]))];
        int moved = sending.Count(device =>
            before.TryGetValue(device.Place.Id, out Order last) && last.Device.Slot != device.Order.Device.Slot);
        _tally.AddPeriod(inForce, moved);
        foreach (((_, Order order), double error) in sending.Zip(_medium.Errors(sending, momentUs)))
        {
            bool isDecoded = _random.NextDouble() >= error;
            _tally.AddPacket(error, isDecoded);
            Offer(_stationById[order.Schedule.Station], isDecoded);
        }

        for (int silent = sending.Length; silent < places.Length; silent++)
        {
            _tally.AddPacket(error: 1, isDecoded: false);
            Offer(PacketTally.NoStation, isDecoded: false);
        }
    }

    // A lost packet is not sent again, as the next period brings a newer one.
    private void Offer(int station, bool isDecoded)
    {
        long slot = _packets.RoundSlot + _random.Next(_packets.Decoded.Length);
        var packet = new DevicePacket(station, PacketKind.Periodic, slot);
        _packets.Offer(packet);
        if (isDecoded && _context.Admission.Admits(station, packet.Kind, _random))
        {
            _packets.Decode(packet, slot);
        }
        else
        {
            _packets.Lose(packet);
        }
    }
}
