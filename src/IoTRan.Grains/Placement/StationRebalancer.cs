using IoTRan.Grains.Hosting;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Hosting;

namespace IoTRan.Grains.Placement;

/// <summary>
/// Fetches the stations whose home is this silo, and sends all its stations away before it stops. A silo fetches for
/// itself because only it knows when it has started.
/// </summary>
public sealed class StationRebalancer(
    TileMover mover, TileLocator locator, StationRegistry registry, IControlStore store, ILocalSiloDetails self,
    TimeProvider time) : IHostedLifecycleService, IDisposable
{
    /// <summary>The stations that are still here after this long leave all at once.</summary>
    public static readonly TimeSpan LongestMoveOut = TimeSpan.FromSeconds(10);

    // A silo that is being restarted is soon back, and the others' stations are then at home again.
    private const int WaitForReturnMs = 60_000;

    // The others have been running for a while, and take stations faster than a silo that is still compiling.
    private const int TilesOutAtOnce = 4;

    // Also the time that silos get to agree on who is in the cluster, lest they fetch a station back and forth.
    private static readonly TimeSpan BetweenPasses = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _leaving = new();
    private Task _fetching = Task.CompletedTask;
    private volatile bool _hasMovedIn;

    /// <summary>The silo has once fetched all of its share that could come, and is not leaving.</summary>
    public bool HasItsShare => _hasMovedIn && !_leaving.IsCancellationRequested;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        _fetching = KeepFetchingAsync(_leaving.Token);
        return Task.CompletedTask;
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await _leaving.CancelAsync();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(LongestMoveOut);
        await TryAsync(MoveOutAsync(limit.Token).WaitAsync(limit.Token));
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _leaving.Dispose();

    // A station that fails to move runs on where it is, or is started again by the next call.
    private static async Task TryAsync(Task work) => await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task KeepFetchingAsync(CancellationToken leaving)
    {
        (SiloAddress[] before, long movesFromMs) = ([], 0);
        while (!leaving.IsCancellationRequested)
        {
            SiloAddress[] silos = mover.ActiveSilos;
            if (silos.Length < 2)
            {
                _hasMovedIn = true;
            }
            else if (!silos.SequenceEqual(before))
            {
                movesFromMs = silos.Length < before.Length && _hasMovedIn ? time.MonotonicMs + WaitForReturnMs : 0;
            }
            else if (time.MonotonicMs >= movesFromMs)
            {
                await TryAsync(MoveInAsync(silos, leaving));
            }

            before = silos;
            await TryAsync(Task.Delay(BetweenPasses, time, leaving));
        }
    }

    private async Task MoveInAsync(SiloAddress[] silos, CancellationToken leaving)
    {
        async Task FetchAsync(string network)
        {
            Tile[] tiles = await locator.TilesOfAsync(network, silos);
            IEnumerable<Tile> own = tiles.Where(tile => tile.Home.Equals(self.SiloAddress));
            await mover.MoveAsync(Only(own, key => !IsHere(key)), tilesAtOnce: 1, silos, leaving);
        }

        foreach (string network in await store.ListNetworksAsync())
        {
            await TryAsync(FetchAsync(network));
        }

        _hasMovedIn |= silos.SequenceEqual(mover.ActiveSilos);
    }

    private async Task MoveOutAsync(CancellationToken cancellation)
    {
        SiloAddress[] silos = mover.ActiveSilos;
        SiloAddress[] others = [.. silos.Except([self.SiloAddress])];
        if (others.Length == 0)
        {
            return;
        }

        await _fetching;
        foreach (string network in registry.Entries.Select(entry => entry.Key.Network).Distinct())
        {
            Tile[] tiles = await locator.TilesOfAsync(network, others);
            await mover.MoveAsync(Only(tiles, IsHere), TilesOutAtOnce, silos, cancellation);
        }
    }

    private bool IsHere(StationKey key) => registry.Find(key) is not null;

    private static IEnumerable<Tile> Only(IEnumerable<Tile> tiles, Predicate<StationKey> isToMove) =>
        tiles.Select(tile => tile with { Stations = Array.FindAll(tile.Stations, isToMove) });
}
