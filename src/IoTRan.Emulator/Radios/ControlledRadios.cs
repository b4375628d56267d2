using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>Radios that measure what the controller orders, and use what it grants. It gets only samples.</summary>
internal sealed class ControlledRadios : IRadios, IRadioListener
{
    private readonly World _world;
    private readonly Action<IMessage> _receivePlan;
    private readonly Action<string> _notify;
    private readonly Receivers _receivers;
    private readonly OverlapCounter _overlaps;
    private readonly HashSet<RefusalCode> _announcedRefusals = [];
    private readonly ChannelSet[] _lastGranted;

    // The agent's thread replaces whole entries while the rounds read them, which needs no lock.
    private readonly SensingTask[] _sensingOrders;
    private readonly ChannelSet[] _free;

    public ControlledRadios(
        World world, Receivers receivers, Func<IRadioListener, IController> connect, Action<IMessage> receivePlan,
        Action<string> notify)
    {
        _world = world;
        _receivePlan = receivePlan;
        _notify = notify;
        _receivers = receivers;
        _overlaps = new OverlapCounter(world.Conflicts, ChannelsOf);
        _sensingOrders = [.. world.Stations.Select(_ => new SensingTask([], AllAtOnce: false))];
        _free = [.. world.Stations.Select(_ => ChannelSet.Empty)];
        _lastGranted = [.. _free];
        Controller = connect(this);
    }

    public IController Controller { get; }

    public required bool IsExclusive { get; init; }

    public long Overlaps => _overlaps.Count;

    public LatencyHistogram VacateTimes { get; } = new();

    public async ValueTask MeasureAsync(long round, CancellationToken cancellation)
    {
        for (int station = 0; station < _sensingOrders.Length; station++)
        {
            string id = _world.Stations[station].Id;
            (int[] bands, bool allAtOnce) = _sensingOrders[station];
            if (bands.Length == 0 || _world.Silenced.Contains(station))
            {
                Controller.Attach(id);
                continue;
            }

            int band = bands[allAtOnce ? 0 : (int)(round % bands.Length)];
            float[] levelsDbm = allAtOnce
                ? [.. bands.SelectMany(each => _receivers.MeasureDbm(station, each))]
                : _receivers.MeasureDbm(station, band);
            await Controller.ReportEnergyAsync(id, _world.Plan.FirstChannelOf(band), levelsDbm, cancellation);
        }
    }

    public ChannelSet FreeAt(int station) => _free[station];

    public ChannelSet ChannelsOf(int station) => Controller.ChannelsOf(_world.Stations[station].Id);

    public void OnChannels(ChannelChange change)
    {
        int station = _world.StationById[change.Station];
        _overlaps.NoteGain(station, change.Channels.Except(_lastGranted[station]));
        if (change.BusyReportClockMs is long reportedMs && !_lastGranted[station].IsSubsetOf(change.Channels))
        {
            VacateTimes.Add(change.ReceivedClockMs - reportedMs);
        }

        _lastGranted[station] = change.Channels;
    }

    // An operator may have widened the network during the run, but the world has only its own bands.
    public void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
    {
        int[] existing = [.. bands.Where(band => band < _world.Plan.Bands)];
        _sensingOrders[_world.StationById[station]] = new SensingTask(existing, allAtOnce);
    }

    public void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief) =>
        _free[_world.StationById[station]] = free;

    public void OnSchedule(Schedule schedule) => _receivePlan(schedule);

    public void OnAccess(AccessUpdate update) => _receivePlan(update);

    public void OnUplink(UplinkOrders orders) => _receivePlan(orders);

    public void OnRefusal(Refusal refusal)
    {
        // What goes wrong for one radio tends to go wrong for all of them, in every round.
        if (_announcedRefusals.Add(refusal.Code))
        {
            _notify($"Station {refusal.Station} was refused, and others like it are not shown: {refusal.Reason}");
        }
    }

    public void OnNotice(string notice) => _notify(notice);

    private sealed record SensingTask(int[] Bands, bool AllAtOnce);
}
