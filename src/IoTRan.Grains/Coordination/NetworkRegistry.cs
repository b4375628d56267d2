using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Grains.Storage;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Coordination;

/// <summary>A network's record as storage last had it, and the setups that follow from it.</summary>
internal sealed class NetworkRegistry(string name, IControlStore store)
{
    private static readonly Dictionary<string, StationSetup> NoSetups = [];

    public long Version { get; private set; }

    /// <summary>Null if there is none, or it is damaged.</summary>
    public NetworkRecord? Record { get; private set; }

    public bool IsDamaged => Version > 0 && Record is null;

    /// <summary>A write has failed, and may have been stored all the same.</summary>
    public bool MayBeBehind { get; private set; }

    /// <summary>By station id.</summary>
    public IReadOnlyDictionary<string, StationSetup> Setups { get; private set; } = NoSetups;

    /// <exception cref="InvalidDataException">The record is in a newer format.</exception>
    public async Task RefreshAsync()
    {
        if (await store.ReadNetworkAsync(name, Version) is { } stored && stored.Version > Version)
        {
            var record = StoredJson.Read<NetworkRecord>(stored.Json, NetworkRecord.NewestFormat, $"Network {name}");
            Dictionary<string, StationSetup>? setups = TrySetupsOf(record);
            (Version, Record, Setups) = (stored.Version, setups is null ? null : record, setups ?? NoSetups);
        }

        MayBeBehind = false;
    }

    /// <summary>
    /// No station hears of a record before it is durable. False if another silo wrote first, whose record is then read.
    /// </summary>
    public async Task<bool> TrySaveAsync(NetworkRecord record)
    {
        // What was planned for a deleted network, or under a record that is lost, is of no use to the next.
        bool dropsPlans = IsDamaged || (record.Wanted is null && Record?.Wanted is not null);
        string[] archived = [.. record.Audit.SkipLast(NetworkRecord.MostAuditEntries).Select(AuditTrail.ToJson)];
        record = archived.Length == 0 ? record : record with { Audit = record.Audit[archived.Length..] };
        var stored = new StoredNetwork(Version + 1, StoredJson.Write(record.ForStorage()));
        MayBeBehind = true;
        if (!await store.TryWriteNetworkAsync(name, stored, archived, dropsPlans))
        {
            await RefreshAsync();
            return false;
        }

        (Version, Record, Setups) = (stored.Version, record, StationSetups.For(record.Topology, record.Bands));
        MayBeBehind = false;
        return true;
    }

    public NetworkDirectory Directory() => new(
        Version,
        Record?.Wanted is null ? null : Record.Topology.InForce.Settings,
        StationIds(),
        Record?.IsChanging ?? false)
    {
        StationNumbers = [.. Setups.Values.Select(setup => setup.Number).Order()],
        CalibratedIds = [.. Setups.Where(each => each.Value.Settings.OffsetDb != 0).Select(each => each.Key)],
        Uplink = Record?.Wanted?.Uplink,
        Controls = Record?.Wanted?.Controls ?? NetworkControls.None,
    };

    /// <summary>Null if the record is damaged, which must not pass for a deletion.</summary>
    public LoopNetwork? ForLoops() => IsDamaged ? null : new(
        Version,
        Record?.Wanted,
        Record?.Wanted is null ? null : Record.Topology.InForce.Settings,
        Setups.ToDictionary(station => station.Key, station => station.Value.Number));

    // A record with no checksum can be well formed, and still name a station twice or a neighbour that is not there.
    private static Dictionary<string, StationSetup>? TrySetupsOf(NetworkRecord? record)
    {
        try
        {
            return record is null ? null : StationSetups.For(record.Topology, record.Bands);
        }
        catch (SystemException failure) when (failure is not OutOfMemoryException)
        {
            return null;
        }
    }

    private string[] StationIds() =>
        [.. Setups.OrderBy(station => station.Value.Number).Select(station => station.Key)];
}
