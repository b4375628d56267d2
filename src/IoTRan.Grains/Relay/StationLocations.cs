using System.Collections.Concurrent;
using IoTRan.Grains.Stations;

namespace IoTRan.Grains.Relay;

/// <summary>
/// Where other silos' stations run, learned before it is needed. A frozen silo takes its share of Orleans' directory
/// with it, so a stream that has just left it could not look up even the stations that live elsewhere.
/// </summary>
public sealed class StationLocations(ISiloStatusOracle silos, SiloDeaths deaths, IServiceProvider services)
{
    private readonly ConcurrentDictionary<StationKey, SiloAddress> _siloOf = [];
    private readonly ConcurrentDictionary<SiloAddress, long> _versionOf = [];
    private readonly RelayClient _relays = new(services);

    /// <summary>Only a hint: the station may have moved on.</summary>
    public SiloAddress? Find(StationKey key) => _siloOf.GetValueOrDefault(key);

    public void Note(StationKey key, SiloAddress silo) => _siloOf[key] = silo;

    public void Forget(StationKey key, SiloAddress silo) => _siloOf.TryRemove(KeyValuePair.Create(key, silo));

    /// <summary>Asks each of the other silos for its stations, if they have changed.</summary>
    public async Task RefreshAsync()
    {
        foreach (SiloAddress dead in _versionOf.Keys.Where(deaths.IsDead))
        {
            Replace(dead, []);
            _versionOf.TryRemove(dead, out _);
        }

        // A silo that does not answer is for the cluster's membership to report.
        await Task.WhenAll(silos.GetActiveSilos().Except([silos.SiloAddress]).Select(AskAsync)).Quietly();
    }

    private async Task AskAsync(SiloAddress silo)
    {
        if (await _relays.On(silo).List(_versionOf.GetOrAdd(silo, 0)) is { } running)
        {
            Replace(silo, [.. running.Keys.Select(StationKey.Parse)]);
            _versionOf[silo] = running.Version;
        }
    }

    private void Replace(SiloAddress silo, HashSet<StationKey> running)
    {
        foreach ((StationKey key, _) in _siloOf.Where(each => each.Value.Equals(silo) && !running.Contains(each.Key)))
        {
            Forget(key, silo);
        }

        foreach (StationKey key in running)
        {
            Note(key, silo);
        }
    }
}
