using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Finding;
using IoTRan.Control.Loops;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Radio;

namespace IoTRan.Grains.Loops;

/// <summary>Which station owns each event-driven device of one network. Its key is the network's name.</summary>
public interface IOwnersGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:05")]
    Task<OwnerAnswer> Report(OwnerReport report, long networkVersion);

    /// <summary>The stations that last said that their plans are not being kept up to date.</summary>
    [ResponseTimeout("00:00:02")]
    [Orleans.Concurrency.AlwaysInterleave]
    Task<string[]> ReadFailing();

    /// <summary>The leaders for a <see cref="DeviceQuery"/>, each with its station, but without its preamble.</summary>
    Task<ListDevicesResponse> FindDevices(ListDevicesRequest request, long networkVersion);

    /// <summary>Ends the activation, as its network has been deleted.</summary>
    Task Retire();
}

/// <summary>
/// Drives <see cref="DeviceOwners"/>. It stores nothing: no radio hears of a table before it is stored, so the
/// stations' tables say who owns what.
/// </summary>
[GrainType("owners")]
internal sealed class OwnersGrain(IControlStore store, NetworkCopies networks, LoopClock clock) : Grain, IOwnersGrain
{
    private const int TablesReadAtOnce = 256;

    private readonly DeviceOwners _owners = new();
    private readonly Dictionary<string, int> _numbers = [];
    private readonly HashSet<string> _failing = [];
    private NearbyLoads _loads = new([]);
    private long _networkVersion = -1;

    private string Network => this.GetPrimaryKeyString();

    public async Task<OwnerAnswer> Report(OwnerReport report, long networkVersion)
    {
        await CatchUpAsync(networkVersion);
        if (!_numbers.ContainsKey(report.Station))
        {
            throw new IOException($"Network {Network} has no such station, or its record is damaged.");
        }

        if (report.IsConnected)
        {
            _ = report.IsFailing ? _failing.Add(report.Station) : _failing.Remove(report.Station);
        }

        long nowMs = clock.Time.MonotonicMs;
        return _owners.Take(report, nowMs) with { NearbyLoad = _loads.Exchange(report, nowMs) };
    }

    public Task<string[]> ReadFailing() => Task.FromResult<string[]>([.. _failing]);

    public async Task<ListDevicesResponse> FindDevices(ListDevicesRequest request, long networkVersion)
    {
        await CatchUpAsync(networkVersion);
        IEnumerable<DeviceRow> devices = _owners.Owned().Select(each => new DeviceRow(each.Device, each.Station));
        return new DeviceQuery(request).LeadersOf(devices);
    }

    public Task Retire()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task CatchUpAsync(long networkVersion)
    {
        if (networkVersion > _networkVersion
            && await networks.ReadForLoopsAsync(Network, networkVersion) is { } network)
        {
            await FollowAsync(network);
        }
    }

    private async Task FollowAsync(LoopNetwork network)
    {
        // A station that was removed and added again starts afresh.
        foreach ((string id, _) in _numbers.Except(network.StationNumbers).ToArray())
        {
            _owners.Remove(id);
            _numbers.Remove(id);
            _failing.Remove(id);
        }

        var added = network.StationNumbers.Except(_numbers).OrderBy(station => station.Value);
        foreach (KeyValuePair<string, int>[] some in added.Chunk(TablesReadAtOnce))
        {
            StoredAccess?[] plans = await Task.WhenAll(some.Select(station => ReadAsync(station.Key)));
            foreach (((string id, int number), StoredAccess? plan) in some.Zip(plans))
            {
                IEnumerable<string> devices = plan?.StationNumber == number ? plan.Table.ChannelOf.Keys : [];
                _owners.Restore(id, devices, clock.Time.MonotonicMs);
                _numbers[id] = number;
            }
        }

        _owners.SilenceMs = Math.Max(DeviceOwners.ShortestSilenceMs, network.Settings?.StaleAfterMs ?? 0);
        _loads = NearbyLoads.Of(network);
        _networkVersion = network.Version;
    }

    private async Task<StoredAccess?> ReadAsync(string station)
    {
        try
        {
            return await LoopStore.PeekAsync(store, new LoopKey(Network, PreambleLoop.Kind, station)) as StoredAccess;
        }
        catch (InvalidDataException)
        {
            // That station says so itself, and must not hold up the others.
            return null;
        }
    }
}
