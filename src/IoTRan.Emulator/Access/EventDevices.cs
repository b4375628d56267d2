using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Access;

/// <summary>One contender's event-driven devices: a cell at each station, and the medium that all share.</summary>
internal sealed class EventDevices : IDevices
{
    // Stations take turns to report about this many slots at a time, which is a second at the usual pace.
    private const int WindowSlots = 50;

    private readonly EventPopulation _population;
    private readonly EventPlacement _placement;
    private readonly AccessMedium _medium;
    private readonly DeviceContext _context;
    private readonly DeviceStates _states;
    private readonly CellSelection _selection;
    private readonly AccessCell[] _cells;
    private readonly List<(int Device, PacketKind Kind)> _waking = [];

    // Devices wake with those that were placed at the same station, wherever they then send.
    private readonly (CellTraffic Traffic, int[] Devices)[] _districts;
    private long? _relocateAtSlot;
    private long _playedSlots;

    public EventDevices(
        EventPopulation population, EventPlacement placement, AccessMedium medium, DeviceContext context,
        PacketTally packets)
    {
        World world = context.World;
        IEnumerable<int> stations = Enumerable.Range(0, world.Stations.Count);
        AccessCell CellAt(int station) =>
            new(station, _states, context.Downlinks[station], world.Seed, isWatched: context.Planner is not null);
        CellTraffic TrafficAt(int station) => new(
            population,
            Array.ConvertAll(placement.DevicesOf(station), device => placement.Devices[device].Position),
            Seeds.Stream(world.Seed, RandomStreams.FirstTraffic + station));
        _population = population;
        _placement = placement;
        _medium = medium;
        _context = context;
        _states = new DeviceStates(population, packets, context.Admission);
        _selection = new CellSelection(placement.Choices, world.Stations.Count);
        _cells = [.. stations.Select(CellAt)];
        _districts =
        [
            .. stations.Where(station => placement.DevicesOf(station).Length > 0)
                .Select(station => (TrafficAt(station), placement.DevicesOf(station))),
        ];
        _relocateAtSlot = (long?)population.RelocateAfterEpochs * population.EpochSlots;
    }

    private bool IsPlanned => _context.Contender.Controls(Loop.Access);

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        Prepare();
        for (int slot = 0; slot < _population.SlotsPerRound; slot++)
        {
            PlaySlot();
        }

        int roundsPerWindow = Math.Max(1, Math.Min(WindowSlots, _population.EpochSlots) / _population.SlotsPerRound);
        foreach (AccessCell cell in _cells.Where(cell => (round + cell.Station) % roundsPerWindow == 0))
        {
            if (!IsPlanned)
            {
                cell.BarAsLteDoes();
            }

            // It is reported even where the plan is not followed, since the station's demand comes of it.
            if (cell.TakeWindow() is { } window)
            {
                var report = new Report { Station = _context.World.Stations[cell.Station].Id, Activity = window };
                await _context.Planner!.ReportAsync(report, cancellation);
            }
        }
    }

    public void Apply(IMessage plan, long receivedUs)
    {
        if (plan is AccessUpdate update && IsPlanned
            && _context.World.StationById.TryGetValue(update.Station, out int station))
        {
            _selection.OffsetsDb[station] = update.CellOffsetDb;
            _cells[station].Apply(update);
        }
    }

    public void EndWarmUp() => _states.EndWarmUp();

    public AccessScore Score() => AccessScore.Of(_states.Tally, _districts.Length, _population.EpochSlots);

    private void Prepare()
    {
        if (_playedSlots >= _relocateAtSlot)
        {
            _relocateAtSlot = null;
            Array.ForEach(_districts, district => district.Traffic.Relocate());
        }

        _playedSlots += _population.SlotsPerRound;
        Array.ForEach(_cells, cell => cell.Tune(_context.Radios.ChannelsOf(cell.Station)));
    }

    private void PlaySlot()
    {
        World world = _context.World;
        _medium.StartSlot();
        _waking.Clear();
        foreach ((CellTraffic traffic, int[] devices) in _districts)
        {
            foreach ((int place, PacketKind kind) in traffic.DrawSlot(world.LoadFactor, world.AlarmSurge))
            {
                _waking.Add((devices[place], kind));
                _selection.PrefetchChoices(devices[place]);
                _placement.PrefetchHome(devices[place]);
            }
        }

        foreach ((int device, PacketKind kind) in _waking)
        {
            _states.PrefetchSending(device);
            _states.Tally.Reselections += _selection.Reselect(device) ? 1 : 0;
            _cells[_selection.StationOf(device)].Wake(device, kind);
        }

        Array.ForEach(_cells, cell => cell.Send(_medium));
        _medium.CountHarm();
        Array.ForEach(_cells, cell => cell.Listen(_medium));
        _states.Tally.Slots++;
    }
}
