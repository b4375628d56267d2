using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;

namespace IoTRan.Grains.Placement;

/// <summary>Where stations belong. All silos work out the same home for a station, so none has to decide.</summary>
public sealed class TileLocator(NetworkCopies networks)
{
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);

    /// <summary>Null if the network has no such station.</summary>
    public async Task<SiloAddress?> HomeOfAsync(StationKey key, SiloAddress[] silos)
    {
        NetworkStations stations = await networks.ReadAsync(key.Network, Fresh);
        if (!stations.Setups.ContainsKey(key.StationId))
        {
            // It may have been added a moment ago.
            stations = await networks.ReadAsync(key.Network);
        }

        return stations.TileById.TryGetValue(key.StationId, out int tile)
            ? ByAddress(silos)[Tiles.SiloIndex(key.Network, tile, stations.TileIds.Length, silos.Length)]
            : null;
    }

    /// <summary>All of a network's tiles, if it ran on these silos.</summary>
    public async Task<Tile[]> TilesOfAsync(string network, SiloAddress[] silos)
    {
        string[][] tileIds = (await networks.ReadAsync(network, Fresh)).TileIds;
        SiloAddress[] ordered = ByAddress(silos);
        Tile ToTile(string[] ids, int tile) => new(
            Array.ConvertAll(ids, id => new StationKey(network, id)),
            ordered[Tiles.SiloIndex(network, tile, tileIds.Length, silos.Length)]);

        return [.. tileIds.Select(ToTile)];
    }

    // By address alone, so that a silo that comes back has its old tiles.
    private static SiloAddress[] ByAddress(SiloAddress[] silos) =>
        [.. silos.OrderBy(silo => silo.Endpoint.ToString(), StringComparer.Ordinal)];
}
