using IoTRan.Grains.Coordination;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Silo.Radios;

/// <summary>A stream's copy of its network's directory, so that checking a report needs no call.</summary>
internal sealed class NetworkView(string name, NetworkDirectory? directory)
{
    private readonly Dictionary<string, int> _numberById =
        directory is null ? [] : directory.StationIds.Zip(directory.StationNumbers).ToDictionary();

    private UplinkRules? _uplink;

    public string Name => name;

    public long Version => directory?.Version ?? 0;

    /// <summary>Null if there is no such network.</summary>
    public StationSettings? Settings => directory?.Settings;

    public bool IsShared => Settings?.Sharing is not null;

    public IReadOnlyList<string> StationIds => directory?.StationIds ?? [];

    public IReadOnlyList<string> CalibratedIds => directory?.CalibratedIds ?? [];

    public UplinkRules Uplink => _uplink ??= new UplinkRules(name, directory?.Uplink);

    public bool Has(string stationId) => _numberById.ContainsKey(stationId);

    /// <summary>One that was removed and added again is new too.</summary>
    public bool HasNewStations(NetworkView before) => _numberById.Except(before._numberById).Any();
}
