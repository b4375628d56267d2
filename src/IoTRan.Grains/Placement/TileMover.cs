using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;

namespace IoTRan.Grains.Placement;

/// <summary>
/// Moves stations between silos, by tiles, and no faster than they start again. A station that is kept waiting holds up
/// its neighbours' permits.
/// </summary>
public sealed class TileMover(IControlStore store, IGrainFactory grains, IClusterMembershipService membership)
{
    // For the stations to take over from their radios before more of their neighbours go.
    private static readonly TimeSpan BetweenTiles = TimeSpan.FromMilliseconds(50);

    public SiloAddress[] ActiveSilos => [.. membership.CurrentSnapshot.Members.Values
        .Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).Order()];

    /// <summary>Stops early if the cluster is no longer made of these silos, and fails if storage does.</summary>
    public async Task MoveAsync(IEnumerable<Tile> tiles, int tilesAtOnce, SiloAddress[] silos, CancellationToken cancellation)
    {
        foreach (Tile[] batch in tiles.Where(tile => tile.Stations.Length > 0).Chunk(tilesAtOnce))
        {
            // A station that stays can vacate without storage, but one that has left cannot start again. So ask just before.
            await store.ListNetworksAsync().WaitAsync(cancellation);
            if (!silos.SequenceEqual(ActiveSilos))
            {
                return;
            }

            IEnumerable<Task<bool>> moves = batch.SelectMany(tile => tile.Stations, (tile, key) => TryMoveAsync(key, tile.Home));
            bool[] moved = await Task.WhenAll(moves).WaitAsync(cancellation);
            if (moved.Contains(true))
            {
                await Task.Delay(BetweenTiles, cancellation);
            }
        }
    }

    private async Task<bool> TryMoveAsync(StationKey key, SiloAddress home)
    {
        IStationGrain station = key.GrainIn(grains);
        if (!await station.TryMoveTo(home))
        {
            return false;
        }

        // This is answered once the station runs again.
        await station.Describe();
        return true;
    }
}
