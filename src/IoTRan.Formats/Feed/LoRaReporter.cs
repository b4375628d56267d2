using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Turns LoRaWAN uplinks into what stations report: the devices that each hears, and when those sent.</summary>
/// <param name="settings">Names the stations, and gives the devices' power.</param>
/// <param name="slotLength">Of activity.</param>
/// <param name="forgetAfter">A device that a station has not heard for so long leaves its list.</param>
/// <param name="mostLinks">In all stations' lists together, and in all their open slots.</param>
public sealed class LoRaReporter(
    LoRaSettings settings, TimeSpan slotLength, TimeSpan forgetAfter, int mostLinks = LoRaReporter.MostLinks)
{
    public const int MostLinks = 500_000;

    private const int RememberedUplinks = 100_000;
    private const int RememberedReceptions = 500_000;

    // Devices are forgotten by the earliest of the last few times, so that one wrong clock cannot empty every list.
    private const int TimesToAgree = 3;

    private readonly LoRaMerger _merger = new(settings, RememberedUplinks, RememberedReceptions);
    private readonly HeardLinks _heard = new(mostLinks);
    private readonly Dictionary<string, Station> _stations = [];
    private readonly Queue<DateTime> _lastTimes = [];
    private int _inOpenSlots;

    public IReadOnlyCollection<string> Stations => _stations.Keys;

    public long Uplinks { get; private set; }

    /// <summary>The latest frames, for the network's health.</summary>
    public FrameLog Frames => field ??= new FrameLog(settings, _merger, FrameLog.MostLiveFrames);

    /// <summary>False if earlier messages told all that it does.</summary>
    /// <param name="line">Which the reports that it leads to will name.</param>
    /// <param name="message">One with no time was sent now, or in a recording gives no activity.</param>
    /// <param name="now">By the reader's own clock. Null for a recording.</param>
    /// <exception cref="BadLineException">A reception is past a limit. The others have been taken.</exception>
    public bool Add(long line, LoRaUplink message, DateTime? now)
    {
        (Transmission transmission, bool isNew, List<string> newStations) = _merger.Add(message);
        Frames.Add(transmission, now);
        DateTime? sent = transmission.Uplink.Time ?? now;
        DateTime time = sent ?? _lastTimes.LastOrDefault(DateTime.UnixEpoch);
        string? pastLimit = null;
        foreach (string id in newStations)
        {
            if (StationOf(id) is not { } station)
            {
                pastLimit = $"more than {StationValidator.MostStations} gateways. Name yours with --only-stations.";
            }
            else if (now is not null && _inOpenSlots >= mostLinks)
            {
                pastLimit = $"more than {mostLinks} receptions in slots that have not ended. Lower --slot-seconds.";
            }
            else if (sent is not null)
            {
                station.Activity.Add(transmission, time, now);
                _inOpenSlots++;
            }

            _stations.GetValueOrDefault(id)?.Line = (ulong)line;
        }

        if (!UpdateLinks(transmission, isNew, newStations, time))
        {
            pastLimit = $"more than {mostLinks} links between devices and gateways. Lower --forget-hours, or name your "
                + "gateways with --only-stations.";
        }

        _lastTimes.Enqueue(time);
        if (_lastTimes.Count > TimesToAgree)
        {
            _lastTimes.Dequeue();
        }

        Uplinks += isNew ? 1 : 0;
        return pastLimit is null ? isNew || newStations.Count > 0 : throw new BadLineException(pastLimit);
    }

    /// <summary>What has changed since the last call. Once the input has ended, also the slots that are still open.</summary>
    public List<Report> TakeReports(DateTime? now, bool hasEnded)
    {
        _heard.ForgetBefore(_lastTimes.Min() - forgetAfter);
        Dictionary<string, Heard> lists = _heard.TakeReports();
        List<Report> reports = [];
        _inOpenSlots = 0;
        foreach ((string id, Station station) in _stations)
        {
            if (lists.TryGetValue(id, out Heard? heard))
            {
                reports.Add(new Report { Station = id, Id = station.Line, Heard = heard });
            }

            List<Activity> windows =
                hasEnded ? station.Activity.TakeAll() : station.Activity.TakeEnded(_lastTimes.Last(), now);
            reports.AddRange(windows.Select(each => new Report { Station = id, Id = station.Line, Activity = each }));
            _inOpenSlots += station.Activity.OpenUplinks;
        }

        return reports;
    }

    private Station? StationOf(string id) => _stations.GetValueOrDefault(id)
        ?? (_stations.Count < StationValidator.MostStations
            ? _stations[id] = new Station(new ActivityWindows(slotLength, _merger.DeviceOf))
            : null);

    // False if a link found no room.
    private bool UpdateLinks(Transmission transmission, bool isNew, IEnumerable<string> newStations, DateTime time)
    {
        LoRaUplink uplink = transmission.Uplink;
        string device = _merger.DeviceOf(transmission);
        double powerDbm = settings.PowerDbm(uplink);
        bool isCounted = _heard.Rename(uplink.Address ?? device, device) && !isNew && _heard.Knows(device);
        IEnumerable<string> uncounted = isCounted ? newStations : transmission.ByStation.Keys;
        string[] stations = [.. uncounted.Where(_stations.ContainsKey)];
        if (!isCounted && (stations.Length > 0 || _heard.Knows(device)))
        {
            _heard.AddFrame(device, uplink, powerDbm);
        }

        bool hasRoom = true;
        foreach (string station in stations)
        {
            double? gainDb = settings.SignalDbm(transmission.ByStation[station]) - powerDbm is { } db
                ? Math.Clamp(db, HeardRules.LowestGainDb, 0)
                : null;
            hasRoom &= _heard.AddReception(device, station, gainDb, time);
        }

        return hasRoom;
    }

    private sealed record Station(ActivityWindows Activity)
    {
        public ulong Line { get; set; }
    }
}
