using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>The uplinks in a file or folder, each once.</summary>
public sealed class LoRaLog(string name, LoRaSettings settings, SkipTally skipped)
{
    private readonly LoRaIntake _intake = new(
        new LoRaRecording(name), settings, new(settings, LoRaRecording.MostMessages, LoRaRecording.MostReceptions));

    private readonly List<Transmission> _transmissions = [];
    private readonly List<string> _warnings = [];

    public string Name => name;

    public SkipTally Skipped => skipped;

    public IReadOnlyList<Transmission> Transmissions => _transmissions;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>As the messages list them, with repeats, unusable ones and other people's gateways.</summary>
    public long ListedReceptions => _intake.Recording.Receptions;

    /// <summary>How many of each gateway's receptions were malformed.</summary>
    public IReadOnlyDictionary<string, int> RefusedAt => _intake.RefusedAt;

    public IEnumerable<Reception> Receptions => _transmissions.SelectMany(each => each.ByStation.Values);

    public static LoRaLog Read(TextInput input, LoRaSettings settings) => Read(input.Name, [input], settings, input.Skipped);

    /// <exception cref="BadInputException">A message is malformed and may not be skipped, or there is no uplink.</exception>
    public static LoRaLog Read(string name, IEnumerable<TextInput> files, LoRaSettings settings, SkipTally skipped)
    {
        var log = new LoRaLog(name, settings, skipped);
        log._transmissions.AddRange(
            files.SelectMany(log._intake.Read).Where(each => each.IsNew).Select(each => each.Transmission));
        log._warnings.AddRange(log._intake.Warnings);
        if (settings.Stations.IsGiven && log._transmissions.RemoveAll(each => each.ByStation.Count == 0) is > 0 and int others)
        {
            skipped.Add("other station", $"{name}: an uplink was heard by none of --only-stations.", others);
        }

        return log._transmissions.Count > 0 ? log : throw skipped.NothingUsed(name, "uplink");
    }

    public string DeviceOf(Transmission transmission) => _intake.Merger.DeviceOf(transmission);

    /// <summary>A device whose receptions all lack an RSSI, or were relayed, is heard by nobody.</summary>
    public SignalReadings ToReadings()
    {
        var readings = new SignalReadings(name)
        {
            UsualSpreadDb = LoRaSettings.UsualSpreadDb,
            SensitivityDbm = LoRaSettings.SensitivityDbm,
        };
        var assumptions = new PowerAssumptions(name, settings);
        foreach (Transmission transmission in _transmissions)
        {
            string device = DeviceOf(transmission);
            readings.AddDevice(device);
            _warnings.AddRange(assumptions.NewWith(transmission.Uplink));
            foreach ((string station, Reception reception) in transmission.ByStation)
            {
                if (settings.SignalDbm(reception) is { } signalDbm)
                {
                    readings.Add(device, station, signalDbm, settings.PowerDbm(transmission.Uplink));
                }
                else
                {
                    readings.AddWithoutLevel(device, station, sent: 1, received: 1);
                    skipped.Add("no RSSI", $"{name}: a reception has no RSSI, so it gives no gain.");
                }
            }
        }

        foreach ((string device, long sent) in FramesSent())
        {
            readings.AddSent(device, sent);
        }

        return readings;
    }

    /// <summary>By each device's frame counters, from its first uplink to its last.</summary>
    public IEnumerable<(string Device, long Sent)> FramesSent()
    {
        foreach (IGrouping<string, LoRaUplink> uplinks in _transmissions.GroupBy(DeviceOf, each => each.Uplink))
        {
            // Counters that only rise are in order already, and a wrong clock must not shuffle them.
            bool isInOrder = uplinks.Zip(uplinks.Skip(1)).All(pair => pair.First.Counter <= pair.Second.Counter);
            IEnumerable<LoRaUplink> ordered = isInOrder ? uplinks : uplinks.OrderBy(uplink => uplink.Time);
            var counter = new FrameCounter();
            yield return (uplinks.Key, ordered.Sum(uplink => uplink.CountIn(counter)));
        }
    }

    public EventLog ToEvents()
    {
        Func<DateTime, bool> isStray = EventLog.StrayAmong(_transmissions.Select(each => each.Uplink.Time).OfType<DateTime>());
        DeviceEvent[] events = [.. _transmissions.Where(each => each.Uplink.Time is { } time && !isStray(time))
            .Select(each => new DeviceEvent(each.Uplink.Time!.Value, DeviceOf(each)))];
        if (events.Length < _transmissions.Count)
        {
            string message =
                $"{name}: an uplink has no time, or one more than {EventLog.MostYearsFromMiddle} years from the others.";
            skipped.Add("no time", message, _transmissions.Count - events.Length);
        }

        return events.Length > 0 ? new EventLog(events, LoRaSettings.UsualSlot) : throw skipped.NothingUsed(name, "uplink");
    }
}
