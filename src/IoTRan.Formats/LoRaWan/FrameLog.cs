using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Keeps what the health of a network needs of each uplink, and lets the rest of it go.</summary>
public sealed class FrameLog
{
    public const int MostLiveFrames = 300_000;
    public const int MostFileMessages = 10_000_000;

    public static readonly TimeSpan LiveWindow = TimeSpan.FromHours(24);

    // Of a file. More would outlive the collector's nursery, and the analysis joins copies that lie further apart.
    private const int RememberedUplinks = 1000;
    private const int ReceptionsPerFrame = 8;
    private const int MostIds = 500_000;

    private readonly LoRaSettings _settings;
    private readonly LoRaMerger _merger;
    private readonly int _mostFrames;
    private readonly List<Frame> _frames = [];
    private readonly Queue<DateTime> _arrivals = [];

    // Each message spells its ids anew, and a million copies of them would take more room than all else.
    private readonly RecentMap<string?> _ids = new(MostIds);
    private long _receptions;

    // Frames are numbered as they come. Those that are forgotten leave the list a part at a time.
    private long _firstListed;
    private int _forgotten;

    internal FrameLog(LoRaSettings settings, LoRaMerger merger, int mostFrames) =>
        (_settings, _merger, _mostFrames) = (settings, merger, mostFrames);

    /// <summary>Rises with every message.</summary>
    public long Changes { get; private set; }

    /// <summary>When the last message came. Null for a recording.</summary>
    public DateTime? LastArrival { get; private set; }

    /// <summary>The data uplinks of a file, or of a folder's files, in the order of the input.</summary>
    /// <exception cref="BadInputException">A message is malformed and may not be skipped, or there is no
    /// uplink.</exception>
    public static FileRows<Frame> Read(
        string name, IEnumerable<TextInput> files, LoRaSettings settings, SkipTally skipped)
    {
        var merger = new LoRaMerger(settings, RememberedUplinks, ReceptionsPerFrame * RememberedUplinks);
        var recording =
            new LoRaRecording(name, MostFileMessages, ReceptionsPerFrame * MostFileMessages) { CountsAhead = false };
        var intake = new LoRaIntake(recording, settings, merger);
        var log = new FrameLog(settings, merger, MostFileMessages);
        foreach ((Transmission transmission, bool isNew) in files.SelectMany(intake.Read))
        {
            log.Add(transmission, now: null);
            if (isNew && transmission.Uplink.IsJoinRequest)
            {
                skipped.Add("join request", $"{name}: a join request has no frame counter.");
            }
        }

        Frame[] frames = log.ToFrames(now: null);
        if (log._frames.Count - frames.Length is > 0 and int others)
        {
            skipped.Add("other station", $"{name}: an uplink was heard by none of --only-stations.", others);
        }

        return frames.Length > 0
            ? new(frames, (int)skipped.Count, intake.Warnings)
            : throw skipped.NothingUsed(name, "uplink");
    }

    /// <summary>
    /// Those that are still in the window. They do not change afterwards, so any thread may read them.
    /// </summary>
    public Frame[] ToFrames(DateTime? now)
    {
        ForgetOldest(now);

        // An event may have tied an address to its device since the frame came.
        Frame Named(Frame frame) =>
            frame is { IsFromGateway: true, Address: { } address } && _merger.DeviceAt(address) != frame.Device
                ? frame with { Device = _merger.DeviceAt(address) }
                : frame;

        IEnumerable<Frame> all = _frames.Skip(_forgotten).Select(Named);
        all = LacksSnr(all) ? all.Select(WithoutSnr) : all;
        return [.. _settings.Stations.IsGiven ? all.Where(frame => frame.Receptions.Length > 0) : all];
    }

    /// <summary>Call it after each message, with what is known of the uplink by then.</summary>
    internal void Add(Transmission transmission, DateTime? now)
    {
        if (transmission.Uplink.IsJoinRequest || transmission.LoggedAs < _firstListed + _forgotten)
        {
            return;
        }

        Frame frame = ToFrame(transmission);
        _receptions += frame.Receptions.Length;
        if (transmission.LoggedAs - _firstListed is { } place)
        {
            _receptions -= _frames[(int)place].Receptions.Length;
            _frames[(int)place] = frame;
        }
        else
        {
            transmission.LoggedAs = _firstListed + _frames.Count;
            _frames.Add(frame);
            if (now is not null)
            {
                _arrivals.Enqueue(now.Value);
            }
        }

        (Changes, LastArrival) = (Changes + 1, now);
        ForgetOldest(now);
    }

    // Servers leave an SNR of 0 out, so a missing one is read as 0. If all are, it is the export that has dropped them.
    private static bool LacksSnr(IEnumerable<Frame> frames) =>
        frames.SelectMany(frame => frame.Receptions).All(reception => reception.SnrDb is 0 or float.NaN);

    private static Frame WithoutSnr(Frame frame) =>
        frame with { Receptions = Array.ConvertAll(frame.Receptions, each => each with { SnrDb = float.NaN }) };

    private void ForgetOldest(DateTime? now)
    {
        while (_frames.Count - _forgotten > _mostFrames || _receptions > (long)ReceptionsPerFrame * _mostFrames
            || (_arrivals.TryPeek(out DateTime oldest) && now - oldest > LiveWindow))
        {
            _receptions -= _frames[_forgotten++].Receptions.Length;
            _arrivals.TryDequeue(out _);
        }

        if (_forgotten > _frames.Count / 8)
        {
            _frames.RemoveRange(0, _forgotten);
            (_firstListed, _forgotten) = (_firstListed + _forgotten, 0);
        }
    }

    private Frame ToFrame(Transmission transmission)
    {
        LoRaUplink uplink = transmission.Uplink;
        uint frequencyHz = uint.CreateSaturating(uplink.FrequencyHz ?? 0);

        // A server's name for its region is free text, so it counts only if it fits.
        Region? region = _settings.Region ?? (uplink.Region?.Covers(frequencyHz) == true ? uplink.Region : null);
        DataRate? rate = uplink.Rate ?? (uplink.RateIndex is { } index && (region is not null || frequencyHz > 0)
            ? Region.DataRateOf(index, region ?? Region.Usual(frequencyHz))
            : null);
        byte bytes = byte.CreateSaturating(uplink.FrameBytes);
        var receptions = new FrameReception[transmission.ByStation.Count];
        int place = 0;
        foreach ((string station, Reception reception) in transmission.ByStation)
        {
            receptions[place++] = new FrameReception(Kept(station), (float?)reception.SnrDb ?? float.NaN);
        }

        return new Frame(Kept(uplink.Device), uplink.Counter, receptions)
        {
            Address = uplink.Address is { } address ? Kept(address) : null,
            IsFromGateway = uplink.IsFrame,
            UnixMs = uplink.Time is { } time ? (time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond : 0,
            FrequencyHz = frequencyHz,
            Region = region,
            Rate = rate,
            Bytes = bytes,
            AirtimeS = (float)(uplink.AirtimeS ?? rate?.AirtimeS(bytes) ?? 0),
            UsesAdr = uplink.UsesAdr,
            PayloadDigest = (uint)(uplink.PayloadDigest ?? 0),
        };
    }

    private string Kept(string id)
    {
        if (_ids.Get(id, null) is { } kept)
        {
            return kept;
        }

        _ids.Set(id, id);
        return id;
    }
}
