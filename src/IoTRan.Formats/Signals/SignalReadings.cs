using System.Runtime.InteropServices;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Formats;

/// <summary>
/// The signal strengths of a file: for each device and station their mean and spread, and the frames missed.
/// </summary>
/// <param name="name">Of the file.</param>
/// <param name="assumedPowerDbm">Stands in where the file gives no transmit power.</param>
public sealed class SignalReadings(string name, double assumedPowerDbm = 0)
{
    public const int MostDevices = 1_000_000;
    public const int MostLinks = 5_000_000;

    // A table may list only what was heard. Among fewer readings than this, some more at one station show no misses.
    private const int FewestThatShowMisses = 5;

    private readonly DeviceNumbers _devices = new();
    private readonly DeviceNumbers _stations = new();
    private readonly DeviceNumbers _listeners = new();
    private readonly Dictionary<(int Device, int Listener), Sums> _links = [];
    private readonly Dictionary<int, double> _sentBy = [];
    private readonly Dictionary<int, double> _scansBy = [];

    public string Name => name;

    public long Count { get; private set; }

    /// <summary>The readings whose transmit power is not in the file.</summary>
    public long WithoutPower { get; private set; }

    /// <summary>The cells of a wide table that hold a marker.</summary>
    public long NotHeard { get; set; }

    public double WeakestDbm { get; private set; } = double.PositiveInfinity;

    public double StrongestDbm { get; private set; } = double.NegativeInfinity;

    /// <summary>Of a link with few readings. Null takes that of the file's repeated readings, if it has any.</summary>
    public double? UsualSpreadDb { get; init; }

    /// <summary>The receivers', if it is known.</summary>
    public double? SensitivityDbm { get; init; }

    /// <summary>Including those that nobody hears.</summary>
    public IReadOnlyList<string> Devices => _devices.InFileOrder;

    /// <summary>Those that hear something, and in a table of links all that have listened.</summary>
    public IReadOnlyList<string> Stations => _stations.InFileOrder;

    public int Links => HeardLinks.Count();

    private IEnumerable<KeyValuePair<(int Device, int Listener), Sums>> HeardLinks =>
        _links.Where(link => link.Value.Gains.Count > 0);

    public int AddDevice(string device) => _devices.Add(device) is < MostDevices and int number
        ? number
        : throw InputLimits.Passed(name, $"{MostDevices} devices");

    public int AddStation(string station) => NumberOf(station, _stations);

    /// <summary>A reading stands for one frame, or for the frames received of so many sent.</summary>
    public void Add(
        string device, string station, double dbm, double? powerDbm = null, double sent = 1, double received = 1)
    {
        AddStation(station);
        ref Sums sums = ref SumsOf(device, station);
        double sentDbm = powerDbm ?? assumedPowerDbm;
        sums = new Sums(
            sums.Gains.With(dbm - sentDbm), sums.PowersDbm + sentDbm, sums.Sent + sent, sums.Received + received);
        (Count, WithoutPower) = (Count + 1, WithoutPower + (powerDbm is null ? 1 : 0));
        (WeakestDbm, StrongestDbm) = (Math.Min(WeakestDbm, dbm), Math.Max(StrongestDbm, dbm));
    }

    /// <summary>Frames that gave no reading: the station missed them, or did not note their level.</summary>
    public void AddWithoutLevel(string device, string station, double sent, double received)
    {
        ref Sums sums = ref SumsOf(device, station);
        sums = sums with { Sent = sums.Sent + sent, Received = sums.Received + received };
    }

    /// <summary>Frames that the device sent, which a station with no reading of them has missed.</summary>
    public void AddSent(string device, double frames) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_sentBy, AddDevice(device), out _) += frames;

    /// <summary>A time that the station listened for all devices.</summary>
    public void AddScan(string station) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_scansBy, NumberOf(station, _listeners), out _)++;

    /// <summary>Each link's mean level.</summary>
    public IEnumerable<(string Device, string Station, double Dbm)> MeanLevels() => HeardLinks.Select(link => (
        Devices[link.Key.Device],
        _listeners.InFileOrder[link.Key.Listener],
        Rounded(link.Value.Gains.MeanDb + link.Value.PowerDbm)));

    public List<GainRow> ToGains()
    {
        double usualSpreadDb = UsualSpreadDb ?? PooledSpreadDb();
        double[] sentBy = SentByDevice();
        List<GainRow> gains = [.. Devices.Select(device => new GainRow(device, Station: null, double.NegativeInfinity))];
        foreach (((int device, int listener), Sums sums) in HeardLinks)
        {
            (string station, double gainDb) = (_listeners.InFileOrder[listener], Rounded(sums.Gains.MeanDb));
            var statistics = new LinkStatistics(
                Rounded(sums.Gains.SpreadDb(usualSpreadDb)),
                Math.Max(sums.Sent, Math.Max(sentBy[device], _scansBy.GetValueOrDefault(listener))),
                Math.Min(Rounded(sums.Received), sums.Sent),
                Rounded(sums.PowerDbm),
                SensitivityDbm);
            var row = new GainRow(Devices[device], station, gainDb, statistics);
            gains.Add(gainDb <= 0 ? row : throw new BadInputException(
                $"{name}: {UserText.Quote(station)} would hear {UserText.Quote(Devices[device])} {gainDb:0.#} dB "
                + "stronger than it sends. Give a higher --tx-power-dbm."));
        }

        return gains;
    }

    // So that the order of the rows cannot change a plan.
    private static double Rounded(double value) => Math.Round(value, 6);

    private double PooledSpreadDb()
    {
        long repeats = HeardLinks.Sum(link => link.Value.Gains.Count - 1L);
        return repeats == 0 ? 0 : Math.Sqrt(HeardLinks.Sum(link => link.Value.Gains.Squares) / repeats);
    }

    // A device has sent at least as many frames as any one station knows of, unless the stations took turns to scan.
    private double[] SentByDevice()
    {
        double[] sentBy = [.. Devices.Select((_, device) => _sentBy.GetValueOrDefault(device))];
        foreach (((int device, _), Sums sums) in _links)
        {
            if (_scansBy.Count == 0 && sums.Sent >= FewestThatShowMisses)
            {
                sentBy[device] = Math.Max(sentBy[device], sums.Sent);
            }
        }

        return sentBy;
    }

    private ref Sums SumsOf(string device, string station)
    {
        (int, int) link = (AddDevice(device), NumberOf(station, _listeners));
        if (_links.Count >= MostLinks && !_links.ContainsKey(link))
        {
            throw InputLimits.Passed(name, $"{MostLinks} links");
        }

        return ref CollectionsMarshal.GetValueRefOrAddDefault(_links, link, out _);
    }

    private int NumberOf(string station, DeviceNumbers numbers) =>
        numbers.Add(station) is < StationValidator.MostStations and int number
            ? number
            : throw InputLimits.Passed(name, $"{StationValidator.MostStations} stations");

    private readonly record struct Sums(GainSpread Gains, double PowersDbm, double Sent, double Received)
    {
        public double PowerDbm => PowersDbm / Gains.Count;
    }
}
