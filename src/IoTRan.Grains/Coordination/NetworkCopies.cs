using System.Collections.Concurrent;
using IoTRan.Control.Loops;
using IoTRan.Grains.Storage;

namespace IoTRan.Grains.Coordination;

/// <summary>
/// A silo's own copies of the networks' stations, read from storage. So placing and starting a station needs no
/// coordinator, which may be moving at the same moment.
/// </summary>
public sealed class NetworkCopies(IControlStore store, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, Copy> _copies = [];

    /// <summary>The stations as storage had them at most this long before the call.</summary>
    public async Task<NetworkStations> ReadAsync(string network, TimeSpan oldest = default)
    {
        NetworkStations stations =
            await _copies.GetOrAdd(network, _ => new Copy(network, store, time)).ReadAsync(oldest);
        if (stations.Setups.Count == 0)
        {
            _copies.TryRemove(network, out _);
        }

        return stations;
    }

    /// <summary>That version of the network, or a later one. Null if its record is damaged.</summary>
    public async Task<LoopNetwork?> ReadForLoopsAsync(string network, long version)
    {
        NetworkStations copy = await ReadAsync(network, oldest: TimeSpan.MaxValue);
        return (copy.Version >= version ? copy : await ReadAsync(network)).ForLoops;
    }

    // The stations of a silo that has gone all come at once. Those that arrive during a read share the next.
    private sealed class Copy(string network, IControlStore store, TimeProvider time)
    {
        private readonly Lock _gate = new();
        private readonly NetworkRegistry _registry = new(network, store);
        private NetworkStations? _stations;
        private Task<NetworkStations>? _latest;
        private long? _latestAskedAt;

        public Task<NetworkStations> ReadAsync(TimeSpan oldest)
        {
            lock (_gate)
            {
                bool isTooOld = _latestAskedAt is { } askedAt && time.GetElapsedTime(askedAt) >= oldest;
                if (_latest is null || _latest.IsFaulted || isTooOld)
                {
                    Task before = _latest ?? Task.CompletedTask;
                    (_latest, _latestAskedAt) = (Task.Run(() => ReadAfterAsync(before)), null);
                }

                return _latest;
            }
        }

        private async Task<NetworkStations> ReadAfterAsync(Task before)
        {
            await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (_gate)
            {
                _latestAskedAt = time.GetTimestamp();
            }

            try
            {
                await _registry.RefreshAsync();
            }
            catch (InvalidDataException newer)
            {
                // During an upgrade, a later try may find the station on a newer silo.
                throw new IOException(newer.Message);
            }

            return _stations = _stations?.Version == _registry.Version
                ? _stations
                : new NetworkStations(_registry.Setups)
                {
                    Version = _registry.Version,
                    ForLoops = _registry.ForLoops(),
                    Directory = _registry.Directory(),
                };
        }
    }
}
