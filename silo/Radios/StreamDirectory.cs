using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;

namespace IoTRan.Silo.Radios;

/// <summary>Keeps one stream's copy of its network up to date, and greets the agent when that changes.</summary>
/// <param name="hello">The stream's.</param>
/// <param name="coordinator">The network's.</param>
/// <param name="copies">The silo's own, for a new stream that the coordinator keeps waiting.</param>
/// <param name="greet">Sends a welcome, or the notice that there is no such network.</param>
internal sealed class StreamDirectory(
    Hello hello, ICoordinatorGrain coordinator, NetworkCopies copies, Action<ConnectResponse> greet)
{
    private static readonly TimeSpan LongestRefresh = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private volatile NetworkView _network = new(hello.Network, directory: null);
    private ConnectResponse? _greeting;
    private Task _refreshing = Task.CompletedTask;

    public NetworkView Network => _network;

    /// <summary>For the stream's reader, behind which all waits: a slow coordinator is waited for once.</summary>
    public async Task RefreshBrieflyAsync()
    {
        if (_refreshing.IsCompleted)
        {
            (_refreshing = RefreshAsync()).Ignore();
            await _refreshing.WaitAsync(LongestRefresh).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task RefreshAsync()
    {
        NetworkDirectory? directory = null;
        (string code, string whyMissing) = (NoticeCodes.NoNetwork, NetworkNames.Missing(hello.Network));
        try
        {
            directory = await ReadAsync();
        }
        catch (InvalidDataException unreadable)
        {
            (code, whyMissing) = (NoticeCodes.UnreadableNetwork, unreadable.Message);
        }

        lock (_gate)
        {
            if (directory?.Version > _network.Version)
            {
                (NetworkView before, _network) = (_network, new NetworkView(hello.Network, directory));

                // A new station must hear where its radio is, and who hears it. A welcome has radios say so again.
                _greeting = _network.IsShared && _network.HasNewStations(before) ? null : _greeting;
            }
            else if (_greeting is not null)
            {
                return;
            }

            IEnumerable<string> stationIds = hello.AllocatorOnly ? _network.StationIds : [];
            ConnectResponse greeting = _network.Settings is { } settings
                ? new() { Welcome = RadioTranslation.ToWelcome(settings, stationIds, _network.CalibratedIds) }
                : new() { Notice = whyMissing, NoticeCode = code };
            greeting.Welcome?.HeartbeatMs = hello.WantHeartbeats ? RadioEndpoint.HeartbeatMs : 0;
            if (!greeting.Equals(_greeting))
            {
                greet(_greeting = greeting);
            }
        }
    }

    // An agent that has just left a frozen silo must not wait for a coordinator that is on it.
    private async Task<NetworkDirectory?> ReadAsync()
    {
        Task<NetworkDirectory?> reading = coordinator.ReadDirectory(_network.Version);
        if (_network.Version == 0 && await Task.WhenAny(reading, Task.Delay(LongestRefresh)) != reading)
        {
            reading.Ignore();
            Task<NetworkStations> copying = copies.ReadAsync(hello.Network);
            copying.Ignore();
            await Task.WhenAny(reading, copying);
            if (copying is { IsCompletedSuccessfully: true, Result.Directory: { Settings: not null } copy })
            {
                return copy;
            }
        }

        return await reading;
    }
}
