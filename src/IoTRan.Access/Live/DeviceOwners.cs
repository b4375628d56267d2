namespace IoTRan.Access.Live;

/// <summary>
/// Says which one station of a network gives each event-driven device its preamble. The first to hear a device owns it.
/// Another that hears it takes over once the owner is silent, or keeps missing it.
/// It has no clock, thread or storage.
/// </summary>
public sealed class DeviceOwners
{
    /// <summary>A connected station reports this often, with or without activity.</summary>
    public const int HeartbeatMs = 1000;

    /// <summary>A few heartbeats may be late.</summary>
    public const int ShortestSilenceMs = 5 * HeartbeatMs;

    private const long OverheardForMs = 3_600_000;

    private readonly Dictionary<string, OwningStation> _stations = [];
    private readonly Dictionary<string, Hearing> _owners = [];

    /// <summary>After so long a station counts as silent, and a device as unheard.</summary>
    public long SilenceMs { get; set; } = ShortestSilenceMs;

    public IEnumerable<(string Device, string Station)> Owned() =>
        _stations.SelectMany(station => station.Value.Devices, (station, device) => (device, station.Key));

    /// <summary>Takes over a stored table. That of a silent station may name devices that were handed over.</summary>
    public void Restore(string station, IEnumerable<string> devices, long nowMs)
    {
        OwningStation owner = StationOf(station, nowMs);
        foreach (string device in devices)
        {
            if (_owners.ContainsKey(device))
            {
                owner.Disputed.Add(device);
            }
            else
            {
                Give(device, owner, nowMs);
            }
        }
    }

    /// <summary>Frees the devices of a station that has left the network.</summary>
    public void Remove(string station)
    {
        if (!_stations.Remove(station, out OwningStation? removed))
        {
            return;
        }

        removed.Overheard.Clear();
        foreach (string device in removed.Devices.Concat(removed.Leaving.Keys))
        {
            _owners.Remove(device);
        }
    }

    public OwnerAnswer Take(OwnerReport report, long nowMs)
    {
        OwningStation station = StationOf(report.Station, nowMs);
        if (report.IsConnected)
        {
            station.Note(report, nowMs, SilenceMs);
            SettleDisputes(station, nowMs);
        }

        if (report.IsRadioTold && report.KnownVersion == station.Version)
        {
            LetGo(station, report.Forgotten, nowMs);
        }

        foreach ((string device, int wakes) in report.Wakes ?? [])
        {
            Hear(station, device, wakes, nowMs);
        }

        bool isAwaiting = report is { IsConnected: true, IsHeldBack: false } && TakeOver(station, nowMs);
        string[]? devices = report.KnownVersion == station.Version ? null : [.. station.Devices];
        return new OwnerAnswer(station.Version, devices, isAwaiting || station.Leaving.Count > 0);
    }

    private OwningStation StationOf(string id, long nowMs) =>
        _stations.GetValueOrDefault(id) ?? (_stations[id] = new OwningStation(nowMs));

    private void SettleDisputes(OwningStation station, long nowMs)
    {
        foreach (string device in station.Disputed)
        {
            if (_owners.GetValueOrDefault(device)?.Station is { HasConnected: false })
            {
                Free(device);
                Give(device, station, nowMs);
            }
        }

        station.Disputed.Clear();
    }

    private void LetGo(OwningStation station, string[] forgotten, long nowMs)
    {
        foreach ((string device, OwningStation next) in station.Leaving.ToArray())
        {
            Free(device);
            if (next.Overheard.ContainsKey(device))
            {
                Give(device, next, nowMs);
            }
        }

        Array.ForEach([.. forgotten.Where(station.Devices.Contains)], Free);
    }

    private void Hear(OwningStation station, string device, int wakes, long nowMs)
    {
        if (!_owners.ContainsKey(device))
        {
            Give(device, station, nowMs);
        }

        if (!_owners.TryGetValue(device, out Hearing? owner) || owner.Station == station)
        {
            owner?.Add(wakes, nowMs);
        }
        else if (station.Overheard.TryGetValue(device, out Hearing? own)
            || station.Overheard.Count < Newcomers.MostDevices)
        {
            own ??= station.Overheard[device] = new Hearing(station, nowMs);
            own.AddBeside(owner, wakes, nowMs, SilenceMs);
        }
    }

    /// <summary>Says whether the station is about to get a device.</summary>
    private bool TakeOver(OwningStation station, long nowMs)
    {
        bool isAwaiting = false;
        foreach ((string device, Hearing own) in station.Overheard)
        {
            if (nowMs - own.AtMs > OverheardForMs)
            {
                station.Overheard.Remove(device);
            }
            else if (!_owners.TryGetValue(device, out Hearing? owner))
            {
                Give(device, station, nowMs);
            }
            else if (IsSilent(owner.Station, own, nowMs))
            {
                Free(device);
                Give(device, station, nowMs);
            }
            else
            {
                // The owner may only be late in reporting the same wakes.
                long? waitMs = own.BetterSinceMs(owner) + owner.Station.PatienceMs - nowMs;
                if (waitMs <= 0 && owner.Station.Leaving.TryAdd(device, station))
                {
                    owner.Station.Remove(device);
                }

                isAwaiting |= waitMs <= OwningStation.ShortestPatienceMs;
            }
        }

        return isAwaiting;
    }

    // After an outage that both went through, the first to be back does not get the other's devices for that alone.
    private bool IsSilent(OwningStation owner, Hearing other, long nowMs) => nowMs - owner.ConnectedAtMs >= SilenceMs
        && (other.AtMs > owner.ConnectedAtMs + SilenceMs || nowMs - other.Station.ConnectedSinceMs >= SilenceMs);

    private void Free(string device)
    {
        _owners.Remove(device, out Hearing? owner);
        owner!.Station.Remove(device);
        owner.Station.Leaving.Remove(device);
    }

    // A station with no room leaves the device to the others.
    private void Give(string device, OwningStation station, long nowMs)
    {
        station.Overheard.Remove(device, out Hearing? hearing);
        if (station.Devices.Count < Newcomers.MostDevices)
        {
            _owners[device] = hearing ??= new Hearing(station, nowMs);
            hearing.AtMs = nowMs;
            station.Add(device);
        }
    }
}
