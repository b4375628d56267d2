using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio.Propagation;

namespace IoTRan.Formats;

/// <summary>The devices that each station hears, and how many of their frames, kept up from single uplinks.</summary>
internal sealed class HeardLinks(int mostLinks)
{
    // Old frames fade out, so that a link that has changed is known for what it is now.
    private const int GainsRemembered = 32;
    private const int FramesRemembered = 256;
    private const double FewestReceived = 0.01;

    // Single receptions swing by several decibels, and every changed list has the slots planned again.
    private const double NotableGainDb = 1;
    private const double NotableSpreadDb = 0.5;
    private const double NotableMissedShare = 0.005;
    private const double NotablePartOfMissedShare = 0.1;

    private readonly Dictionary<string, Device> _devices = [];
    private readonly Dictionary<string, HashSet<Link>> _linksAt = [];
    private readonly HashSet<Device> _touched = [];
    private readonly HashSet<string> _changedStations = [];
    private int _links;

    // No link was last heard before this.
    private DateTime _oldest = DateTime.MaxValue;

    /// <summary>Counts a frame that the device has sent, and those that its counter has passed over.</summary>
    public void AddFrame(string id, LoRaUplink uplink, double powerDbm)
    {
        Device device = _devices.GetValueOrDefault(id) ?? (_devices[id] = new Device(id));
        while (device.Sent >= FramesRemembered)
        {
            device.Sent /= 2;
            foreach (Link link in device.Links.Values)
            {
                link.Received /= 2;
            }
        }

        device.Sent += uplink.CountIn(device.Counter);
        device.PowerDbm = powerDbm;
        _touched.Add(device);
    }

    /// <summary>
    /// Counts a station's reception of a frame that has been added. False if there is no room for the link.
    /// </summary>
    public bool AddReception(string id, string station, double? gainDb, DateTime time)
    {
        if (!_devices.TryGetValue(id, out Device? device) || (gainDb is null && !device.Links.ContainsKey(station)))
        {
            return true;
        }

        if (!device.Links.TryGetValue(station, out Link? link))
        {
            if (_links >= mostLinks)
            {
                return false;
            }

            device.Links[station] = link = new Link(device, station);
            (_linksAt.GetValueOrDefault(station) ?? (_linksAt[station] = [])).Add(link);
            _links++;
        }

        link.Received++;
        link.Gains = gainDb is { } db ? link.Gains.With(db, GainsRemembered) : link.Gains;
        link.LastHeard = time > link.LastHeard ? time : link.LastHeard;
        _oldest = time < _oldest ? time : _oldest;
        _touched.Add(device);
        return true;
    }

    public bool Knows(string id) => _devices.ContainsKey(id);

    /// <summary>
    /// False if the device was known already, so that what was heard of the address is dropped instead.
    /// </summary>
    public bool Rename(string address, string id)
    {
        if (address == id || !_devices.Remove(address, out Device? device))
        {
            return true;
        }

        _changedStations.UnionWith(device.Links.Keys);
        if (_devices.TryAdd(id, device))
        {
            device.Id = id;
            return true;
        }

        Forget(device.Links.Values);
        return false;
    }

    public void ForgetBefore(DateTime time)
    {
        if (_oldest < time)
        {
            IEnumerable<Link> all = _linksAt.Values.SelectMany(links => links);
            Forget(all.Where(link => link.LastHeard < time));
            _oldest = all.Select(link => link.LastHeard).DefaultIfEmpty(DateTime.MaxValue).Min();
        }
    }

    /// <summary>The lists of the stations whose last one no longer holds.</summary>
    public Dictionary<string, Heard> TakeReports()
    {
        foreach (Device device in _touched)
        {
            Forget(device.Links.Values.Where(link => link.Received < FewestReceived));
            _changedStations.UnionWith(device.Links.Values.Where(HasChanged).Select(link => link.Station));
            DropIfUnheard(device);
        }

        Dictionary<string, Heard> reports = _changedStations.ToArray().ToDictionary(station => station, ListOf);
        _touched.Clear();
        _changedStations.Clear();
        return reports;
    }

    private static bool HasChanged(Link link)
    {
        if (link.Reported is not var (gainDb, before))
        {
            return true;
        }

        LinkStatistics now = link.Statistics();
        double notableShare = NotableMissedShare + (NotablePartOfMissedShare * before.MissedShare());
        return Math.Abs(link.Gains.MeanDb - gainDb) >= NotableGainDb
            || Math.Abs(now.SpreadDb - before.SpreadDb) >= NotableSpreadDb
            || Math.Abs(now.MissedShare() - before.MissedShare()) >= notableShare
            || now.TxPowerDbm != before.TxPowerDbm;
    }

    private Heard ListOf(string station)
    {
        HashSet<Link> links = _linksAt[station];
        if (links.Count > HeardRules.MostDevices)
        {
            Forget(links.OrderBy(link => link.LastHeard).Take(links.Count - HeardRules.MostDevices));
        }

        var heard = new Heard();
        foreach (Link link in links)
        {
            (double gainDb, LinkStatistics statistics) = (link.Gains.MeanDb, link.Statistics());
            link.Reported = (gainDb, statistics);
            heard.Devices.Add(
                new HeardDevice { Device = link.Device.Id, GainDb = gainDb, Measured = statistics.ToMessage() });
        }

        return heard;
    }

    private void Forget(IEnumerable<Link> links)
    {
        foreach (Link link in links.ToArray())
        {
            link.Device.Links.Remove(link.Station);
            _linksAt[link.Station].Remove(link);
            _links--;
            _changedStations.Add(link.Station);
            DropIfUnheard(link.Device);
        }
    }

    private void DropIfUnheard(Device device)
    {
        if (device.Links.Count == 0 && _devices.GetValueOrDefault(device.Id) == device)
        {
            _devices.Remove(device.Id);
        }
    }

    private sealed class Device(string id)
    {
        public string Id { get; set; } = id;

        public FrameCounter Counter { get; } = new();

        public double Sent { get; set; }

        public double PowerDbm { get; set; }

        public Dictionary<string, Link> Links { get; } = [];
    }

    private sealed class Link(Device device, string station)
    {
        public Device Device => device;

        public string Station => station;

        public GainSpread Gains { get; set; }

        public double Received { get; set; }

        public DateTime LastHeard { get; set; }

        public (double GainDb, LinkStatistics Statistics)? Reported { get; set; }

        public LinkStatistics Statistics() => new(
            Math.Min(Gains.SpreadDb(LoRaSettings.UsualSpreadDb), LinkStatistics.MostSpreadDb),
            Math.Max(device.Sent, Received),
            Received,
            device.PowerDbm,
            LoRaSettings.SensitivityDbm);
    }
}
