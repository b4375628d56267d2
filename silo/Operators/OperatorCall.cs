using Grpc.Core;
using IoTRan.Api;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Observability;

namespace IoTRan.Silo.Operators;

/// <summary>One call about one network: who makes it, the way to its grains, and the wait for them.</summary>
internal sealed class OperatorCall(string network, HttpContext http, IGrainFactory grains, TimeProvider time)
{
    // Long enough for radios that answer, so that a script's next command sees the change. Dead radios take longer.
    public static readonly TimeSpan WaitForChange = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    public string Network => network;

    public string Who => http.User.Identity?.Name ?? "anonymous";

    public IGrainFactory Grains => grains;

    public NetworkProbes Probes => http.RequestServices.GetRequiredService<NetworkProbes>();

    public CancellationToken Cancellation => http.RequestAborted;

    public INetworkEditorGrain Editor => Grain<INetworkEditorGrain>();

    public INetworkStatusGrain Status => Grain<INetworkStatusGrain>();

    /// <summary>One of the grains that are keyed by the network's name.</summary>
    public T Grain<T>()
        where T : IGrainWithStringKey =>
        NetworkNames.CouldExist(network) ? grains.GetGrain<T>(network) : throw NotFound();

    public IStationGrain Station(string id) => new StationKey(network, id).GrainIn(grains);

    public ChangeNote Note(string what, long? overEdition = null) => new(Who, what, overEdition);

    public async Task<NetworkSpec> ReadSpecAsync() => await Editor.ReadSpec() ?? throw NotFound();

    public async Task<NetworkDirectory> ReadDirectoryAsync() =>
        await Grain<ICoordinatorGrain>().ReadDirectory(0) is { Settings: not null } found ? found : throw NotFound();

    public async Task<T> FoundAsync<T>(Func<INetworkStatusGrain, Task<T?>> read) =>
        await read(Status) ?? throw NotFound();

    public Task RequireNetworkAsync() => FoundAsync(status => status.ReadSummary());

    /// <summary>False if the limit passed first.</summary>
    public async Task<bool> WaitAsync(Func<Task<bool>> isDone, TimeSpan? limit = null)
    {
        long start = time.GetTimestamp();
        while (!await isDone())
        {
            if (time.GetElapsedTime(start) > (limit ?? WaitForChange))
            {
                return false;
            }

            await Task.Delay(PollInterval, time, Cancellation);
        }

        return true;
    }

    public RpcException NotFound() => new(new(StatusCode.NotFound, NetworkNames.Missing(network)));

    public RpcException NoStation(string station, string advice = "") =>
        new(new(StatusCode.NotFound, $"{network} has no station {UserText.Quote(station)}. {advice}".TrimEnd()));
}
