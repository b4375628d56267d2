using System.Threading.RateLimiting;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Hosting;
using IoTRan.Silo.Observability;
using IoTRan.Silo.Security;

namespace IoTRan.Silo.Radios;

/// <summary>The radios' service: reads, writes and ends one stream.</summary>
[BindServiceMethod(typeof(RequestLimits.ForRadios), nameof(RequestLimits.ForRadios.BindService))]
internal sealed class RadioEndpoint(
    IGrainFactory grains, IControlStore store, SiloSettings settings, ConcurrencyLimiter streams, QueueGauges queues,
    NetworkProbes probes, StationRouter router, NetworkCopies copies, LoopClock clock, IHostApplicationLifetime lifetime,
    ILogger<RadioEndpoint> logger) : RadioService.RadioServiceBase
{
    public const uint HeartbeatMs = 400;

    public const int LongestAgentId = 128;
    private static readonly TimeSpan HelloLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan SynchroniseInterval = TimeSpan.FromMilliseconds(200);

    public override async Task Connect(
        IAsyncStreamReader<ConnectRequest> requestStream, IServerStreamWriter<ConnectResponse> responseStream,
        ServerCallContext context)
    {
        // An open stream would otherwise hold up the silo's shutdown.
        using var ended =
            CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        using RateLimitLease place = streams.AttemptAcquire();
        if (!place.IsAcquired)
        {
            throw new RpcException(
                new Status(StatusCode.ResourceExhausted, $"This silo serves {settings.MostStreams} streams at most."));
        }

        try
        {
            if (await requestStream.MoveNext(ended.Token).WaitAsync(HelloLimit))
            {
                await ServeAsync(requestStream, responseStream, Credential.Of(context.GetHttpContext()), ended);
            }
        }
        catch (Exception failure) when (failure is IOException or TimeoutException || IsEnding(failure, context))
        {
            throw new RpcException(new Status(StatusCode.Unavailable, "The stream broke, or the silo is stopping."));
        }
    }

    public override Task<SyncMoveResponse> SyncMove(SyncMoveRequest request, ServerCallContext context) =>
        AdapterCalls.SyncAsync(request, Credential.Of(context.GetHttpContext()), grains);

    private static Hello Valid(Hello? hello) =>
        hello is { AgentId.Length: > 0 and <= LongestAgentId } && NetworkNames.CouldExist(hello.Network)
            ? hello
            : throw new RpcException(new Status(
                StatusCode.InvalidArgument,
                $"The first request needs a hello with a network and an agent_id "
                + $"of up to {LongestAgentId} characters."));

    private static async Task WriteAllAsync(
        RadioSession session, IServerStreamWriter<ConnectResponse> responses, CancellationToken ended)
    {
        await foreach (ConnectResponse response in session.Outbox.ReadAllAsync(ended))
        {
            await responses.WriteAsync(response, CancellationToken.None);
        }
    }

    private static async Task SynchroniseAsync(RadioSession session, CancellationToken ended)
    {
        using var timer = new PeriodicTimer(SynchroniseInterval);
        while (await timer.WaitForNextTickAsync(ended))
        {
            await session.SynchroniseAsync();
        }
    }

    // Reading or writing a call that has been cancelled fails in either way.
    private bool IsEnding(Exception failure, ServerCallContext context) =>
        failure is OperationCanceledException or InvalidOperationException
        && (lifetime.ApplicationStopping.IsCancellationRequested || context.CancellationToken.IsCancellationRequested);

    private async Task ServeAsync(
        IAsyncStreamReader<ConnectRequest> requests, IServerStreamWriter<ConnectResponse> responses, Credential caller,
        CancellationTokenSource ended)
    {
        Hello hello = Valid(requests.Current.Hello);
        if (!caller.MayConnectTo(hello.Network) || (hello.AllocatorOnly && !caller.SpeaksForStation(Credential.Every)))
        {
            string what =
                caller.MayConnectTo(hello.Network)
                    ? "an allocator, which sees every station"
                    : $"network {hello.Network}";
            throw new RpcException(
                new(StatusCode.PermissionDenied, $"The token {UserText.Quote(caller.Name)} is not good for {what}."));
        }

        using var guard = new StreamGuard(caller, settings.MostReportsPerSecond);
        using var session = new RadioSession(
            hello, guard, grains, router, copies, store.StoreId, new(probes), clock.Time, logger, ended.Token);
        await session.SynchroniseAsync();
        Task writing = WriteAllAsync(session, responses, ended.Token);
        Task synchronising = SynchroniseAsync(session, ended.Token);
        TimeSpan beat = hello.WantHeartbeats ? TimeSpan.FromMilliseconds(HeartbeatMs) : Timeout.InfiniteTimeSpan;
        using var heartbeats = new Timer(_ => session.Outbox.AddPlan(hello, () => new() { Heartbeat = true }), null, beat, beat);
        queues.Add(session);
        try
        {
            do
            {
                await session.AcceptAsync(requests.Current);
            }
            while (await requests.MoveNext(ended.Token));

            await session.DrainAsync();
            session.Outbox.Complete();
            await writing;
        }
        finally
        {
            queues.Remove(session);
            await ended.CancelAsync();
            await Task.WhenAll(writing, synchronising).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
