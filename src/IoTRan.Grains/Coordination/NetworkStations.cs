using IoTRan.Control.Loops;
using IoTRan.Grains.Placement;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Coordination;

/// <summary>One version of a network's stations, by id.</summary>
public sealed class NetworkStations(IReadOnlyDictionary<string, StationSetup> setups)
{
    public required long Version { get; init; }

    /// <inheritdoc cref="NetworkRegistry.ForLoops"/>
    public required LoopNetwork? ForLoops { get; init; }

    public required NetworkDirectory Directory { get; init; }

    public IReadOnlyDictionary<string, StationSetup> Setups => setups;

    // Worked out when first needed, which on a lone silo is never. Two threads that race get the same answer.
    public IReadOnlyDictionary<string, int> TileById => field ??= CutIntoTiles();

    /// <summary>The ids of each tile's stations.</summary>
    public string[][] TileIds =>
        field ??= [.. TileById.Keys.GroupBy(id => TileById[id]).OrderBy(tile => tile.Key).Select(tile => tile.ToArray())];

    private Dictionary<string, int> CutIntoTiles()
    {
        string[] ids = [.. setups.Keys.OrderBy(id => setups[id].Number)];
        int[] tiles = Tiles.Of(ids, id => setups[id].Neighbours.Concat(setups[id].Joining).Select(each => each.Id));
        return ids.Zip(tiles).ToDictionary();
    }
}
