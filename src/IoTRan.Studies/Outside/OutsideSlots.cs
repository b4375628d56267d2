using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Slots;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Slots.Online;
using ScheduledDevice = IoTRan.Api.V1.ScheduledDevice;

namespace IoTRan.Studies.Outside;

/// <summary>A program in place of the slot loop. Its schedules take the time and the lead that ours do.</summary>
internal sealed class OutsideSlots(OutsideContext context) : OutsideLoop
{
    private const int MostSlots = 1_000_000;

    private readonly SlotLoopSettings _settings = context.Spec.Slots;
    private readonly List<(Report Report, long UnixMs)> _news = [];
    private readonly HashSet<(string Station, string Device)> _everHeard = [];
    private readonly Dictionary<string, int> _gainsByStation = [];
    private readonly Dictionary<string, Schedule> _schedules = [];
    private readonly Queue<(long DueMs, Schedule[] Schedules, int Slots)> _planned = [];
    private PeriodClock _clock = PeriodClock.Stopped;
    private ulong _version;
    private bool _hasChanged;

    public override void Intercept(List<Report> reports)
    {
        foreach (Report report in reports.Where(report => report.Heard is not null))
        {
            _news.Add((report, context.Time.UnixMs));
            _everHeard.UnionWith(report.Heard.Devices.Select(heard => (report.Station, heard.Device)));
            _gainsByStation[report.Station] = report.Heard.Devices.Count;
        }

        reports.RemoveAll(report => report.Heard is not null);
    }

    public override void Tell()
    {
        _news.ForEach(each => context.Program.TellReport(each.Report, each.UnixMs));
        _news.Clear();
    }

    public override void Take(MethodLine line)
    {
        if (line.Schedule is not { } schedule)
        {
            return;
        }

        if (schedule.Slots > MostSlots)
        {
            throw new BadLineException($"schedule.slots: {schedule.Slots} is too many. Give up to {MostSlots}.");
        }

        if (schedule.Devices.Select(device => FaultOf(line, device)).OfType<string>().FirstOrDefault() is { } fault)
        {
            throw new BadLineException(fault);
        }

        schedule.Station = line.Station;
        _hasChanged |= !schedule.Equals(_schedules.GetValueOrDefault(line.Station));
        _schedules[line.Station] = schedule;
    }

    public override void Check()
    {
        if (!_hasChanged)
        {
            return;
        }

        Schedule[] serving = [.. _schedules.Values.Where(schedule => schedule.Devices.Count > 0)];
        if (serving.DistinctBy(schedule => schedule.Slots).ToArray() is [var one, var other, ..])
        {
            throw new BadLineException(
                $"station {UserText.Quote(one.Station)} has {one.Slots} slots, and {UserText.Quote(other.Station)} has "
                + $"{other.Slots}. All share one period, so change it for all in the same turn.");
        }

        var stationsByDevice = serving.SelectMany(each => each.Devices, (each, device) => (device.Device, each.Station))
            .ToLookup(pair => pair.Device, pair => pair.Station);
        if (stationsByDevice.FirstOrDefault(stations => stations.Count() > 1) is { } twice)
        {
            throw new BadLineException(
                $"device {UserText.Quote(twice.Key)} is scheduled by {UserText.Named(twice, 2)}. Give it one station.");
        }

        int planningMs = context.Planning.MsFor(SlotLoopSettings.CostOfPass(_gainsByStation.Values.Sum()));
        int slots = (int)(serving.FirstOrDefault()?.Slots ?? 0);
        _planned.Enqueue((context.Time.UnixMs + planningMs, [.. _schedules.Values], slots));
        _hasChanged = false;
    }

    // Every station is told of each version, so that all count their periods from the same moment.
    public override void Deliver()
    {
        while (_planned.TryPeek(out var plan) && plan.DueMs <= context.Time.UnixMs)
        {
            _planned.Dequeue();
            _version++;
            long earliestUs = context.Time.UnixUs + (_settings.LeadMs * TimeSpan.MicrosecondsPerMillisecond);
            _clock = _clock.Next(earliestUs, slotUs: _settings.Parameters.Packet.SlotSeconds * 1e6, plan.Slots);
            Array.ForEach(plan.Schedules, schedule => context.Listener.OnSchedule(Timed(schedule)));
        }
    }

    private Schedule Timed(Schedule schedule) => new(schedule)
    {
        Version = _version,
        Slots = (uint)_clock.SlotCount,
        FromPeriod = (ulong)_clock.FromPeriod,
        FromUnixUs = _clock.FromUs,
        SlotUs = _clock.SlotUs,
    };

    private string? FaultOf(MethodLine line, ScheduledDevice device)
    {
        double leastDbm = _settings.Parameters.LeastPowerDbm ?? Limits.LowestLevelDbm;
        double mostDbm = _settings.Parameters.MostPowerDbm ?? Limits.HighestLevelDbm;
        string? problem = device switch
        {
            _ when !_everHeard.Contains((line.Station, device.Device)) =>
                $"has not been heard by station {UserText.Quote(line.Station)}. Give devices from its lists.",
            _ when device.Slot >= line.Schedule!.Slots =>
                $"has slot {device.Slot}, but there are {line.Schedule.Slots}. Count them from 0.",
            _ when !(device.PowerDbm >= leastDbm && device.PowerDbm <= mostDbm) =>
                $"may not send with {device.PowerDbm} dBm. Give a power_dbm from {leastDbm} to {mostDbm}.",
            _ => null,
        };
        return problem is null ? null : $"schedule.devices: {UserText.Quote(device.Device)} {problem}";
    }
}
