namespace IoTRan.Formats;

/// <summary>
/// Counts each uplink once, and each station once for it, whether a gateway is listed twice, a message is repeated or
/// late, or every gateway and the server each send their own.
/// </summary>
/// <param name="settings">Names the stations.</param>
/// <param name="mostUplinks">How many of the latest uplinks a message is held against.</param>
/// <param name="mostReceptions">Fewer are, if they have more receptions than this.</param>
internal sealed class LoRaMerger(LoRaSettings settings, int mostUplinks, int mostReceptions)
{
    // A device that never counts up would otherwise be compared with its whole past.
    private const int MostCompared = 1000;
    private const int MostGateways = 100_000;
    private const int FewestAddresses = 200_000;

    // A copy that is less late than this may be a retry, and says nothing of a clock.
    private static readonly TimeSpan LeastClockError = TimeSpan.FromMinutes(1);

    private readonly Dictionary<(string Sender, ushort Counter), List<Transmission>> _byCounter = [];
    private readonly Queue<(string Sender, ushort Counter)> _oldestFirst = [];
    private readonly RecentMap<string> _gatewayOfEui = new(MostGateways);
    private readonly RecentMap<TimeSpan> _clockErrors = new(MostGateways);

    // Null for an address that several devices have had.
    private readonly RecentMap<string?> _deviceAt = new(Math.Max(mostUplinks, FewestAddresses));
    private int _receptions;

    /// <summary>The uplink that the message tells of, and the stations that no earlier message named for it.</summary>
    /// <exception cref="BadLineException">Too many gateways have told of it.</exception>
    public (Transmission Transmission, bool IsNew, List<string> NewStations) Add(LoRaUplink message)
    {
        LearnAddress(message);
        string? clock = message is { HasGatewayTime: true, Receptions: [var only] } ? only.Gateway : null;
        LoRaUplink timed = clock is null ? message : Corrected(message, _clockErrors.Get(clock, TimeSpan.Zero));
        Transmission transmission = Find(timed, out bool isNew);
        if (clock is not null && !isNew && message.Time - transmission.Uplink.Time is { } error)
        {
            _clockErrors.Set(clock, error.Duration() >= LeastClockError ? error : TimeSpan.Zero);
        }

        int sizeBefore = transmission.Size;
        transmission.Add(timed);
        _receptions += transmission.Size - sizeBefore;
        ForgetOldest();
        return (transmission, isNew, AddStations(transmission, message));
    }

    /// <summary>A frame has only an address, which the server's events tie to a device.</summary>
    public string DeviceOf(Transmission transmission) =>
        transmission.Uplink is { IsFrame: true, Address: { } address } ? DeviceAt(address) : transmission.Uplink.Device;

    /// <summary>The address itself, unless just one device is known to have had it.</summary>
    public string DeviceAt(string address) => _deviceAt.Get(address, null) ?? address;

    // By the clock of the gateway whose copy came first, so that all uplinks share one.
    private static LoRaUplink Corrected(LoRaUplink message, TimeSpan error) =>
        message.Time is { } time && time - DateTime.UnixEpoch > error && time - DateTime.MaxValue < error
            ? message with { Time = time - error }
            : message;

    private Transmission Find(LoRaUplink message, out bool isNew)
    {
        // A frame carries only the low half of the counter.
        (string, ushort) key = (message.Address ?? message.Device, (ushort)message.Counter);
        List<Transmission> alike = _byCounter.GetValueOrDefault(key) ?? (_byCounter[key] = []);
        Transmission[] candidates =
            alike.Count == 0 ? [] : [.. alike.TakeLast(MostCompared).Where(each => each.HasContentOf(message))];
        Transmission? found = Array.FindLast(candidates, each => each.IsAtTimeOf(message))
            ?? (candidates is [.., var latest] && latest.LacksGatewaysOf(message) ? latest : null);
        isNew = found is null;
        if (found is null)
        {
            alike.Add(found = new Transmission(message));
            _oldestFirst.Enqueue(key);
        }

        return found;
    }

    private List<string> AddStations(Transmission transmission, LoRaUplink message)
    {
        double StrengthDbm(Reception reception) => settings.SignalDbm(reception) ?? double.NegativeInfinity;

        List<string> newStations = [];
        foreach (Reception reception in message.Receptions.OrderBy(each => each.Gateway == each.Eui))
        {
            if (StationOf(reception) is not { } station)
            {
                continue;
            }

            if (transmission.ByStation.TryAdd(station, reception))
            {
                newStations.Add(station);
            }
            else if (StrengthDbm(reception) > StrengthDbm(transmission.ByStation[station]))
            {
                transmission.ByStation[station] = reception;
            }
        }

        return newStations;
    }

    private void ForgetOldest()
    {
        while (_oldestFirst.Count > mostUplinks || _receptions > mostReceptions)
        {
            (string, ushort) key = _oldestFirst.Dequeue();
            List<Transmission> alike = _byCounter[key];
            _receptions -= alike[0].Size;
            alike.RemoveAt(0);
            if (alike.Count == 0)
            {
                _byCounter.Remove(key);
            }
        }
    }

    private void LearnAddress(LoRaUplink message)
    {
        if (message is { IsFrame: false, Address: { } address })
        {
            _deviceAt.Set(address, _deviceAt.Get(address, message.Device) == message.Device ? message.Device : null);
        }
    }

    private string? StationOf(Reception reception)
    {
        string gateway = reception.Gateway;
        if (reception.Eui is { } eui)
        {
            string firstName = _gatewayOfEui.Get(eui, gateway);
            _gatewayOfEui.Set(eui, firstName);
            gateway = settings.NamesGatewaysByEui ? eui : firstName;
        }

        string? named = settings.StationOfGateway.GetValueOrDefault(reception.Gateway)
            ?? settings.StationOfGateway.GetValueOrDefault(reception.Eui ?? gateway);
        return settings.Stations.Match(named ?? gateway) ? named ?? settings.DefaultStation ?? gateway : null;
    }
}
