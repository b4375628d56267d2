using Grpc.Core;
using Grpc.Net.Client;
using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>Keeps one stream open, to whichever silo answers, until the agent has left.</summary>
internal sealed class ConnectionLoop(
    IReadOnlyList<Uri> servers, Hello hello, ListenerGate gate, ReportQueue queue, StationRoster roster, ResponseHandler handler)
{
    private const int ShortestBackoffMs = 100;
    private const int LongestBackoffMs = 1000;

    private readonly HashSet<string> _announcedRefusals = [];
    private int _backoffMs = ShortestBackoffMs;
    private bool _outageAnnounced;
    private volatile bool _hasReachedSilo;

    public bool HasReachedSilo => _hasReachedSilo;

    /// <param name="leave">Sends what is still urgent, ends the stream in good order, and opens no other.</param>
    /// <param name="abort">Breaks the stream off.</param>
    public async Task RunAsync(CancellationToken leave, CancellationToken abort)
    {
        for (int index = 0; !leave.IsCancellationRequested; index = (index + 1) % servers.Count)
        {
            await StreamAsync(servers[index], leave, abort);
            if (!_outageAnnounced && (_hasReachedSilo || index == servers.Count - 1))
            {
                _outageAnnounced = true;
                gate.Notify(_hasReachedSilo
                    ? $"Lost the silo at {ServerList.Describe(servers[index])}. Reconnecting."
                    : $"No silo answers at {ServerList.Describe(servers)}. Still trying.");
            }

            await Task.Delay(_backoffMs, leave).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (index == servers.Count - 1)
            {
                _backoffMs = Math.Min(2 * _backoffMs, LongestBackoffMs);
            }
        }
    }

    private async Task StreamAsync(Uri server, CancellationToken leave, CancellationToken abort)
    {
        // A new channel for each try, because a failed one would add a backoff of its own.
        using GrpcChannel channel = SiloChannel.Open(server);
        using var broken = CancellationTokenSource.CreateLinkedTokenSource(abort);
        using var call = new RadioService.RadioServiceClient(channel).Connect(cancellationToken: broken.Token);
        Task sending = SendAsync(call.RequestStream, leave, broken.Token);
        using var silence = new SilenceWatch(broken.Cancel);
        try
        {
            await foreach (ConnectResponse response in call.ResponseStream.ReadAllAsync(broken.Token))
            {
                silence.Pause();
                NoteAnswer(server);
                handler.Handle(response);
                silence.Restart(handler.LatestWelcome);
            }
        }
        catch (RpcException refusal) when (SiloChannel.LockOutIn(refusal.Status, server) is { } lockOut)
        {
            // An agent that has been let in before goes on trying, as tokens may be changing silo by silo.
            if (!_hasReachedSilo)
            {
                gate.Fail(new ControllerException(lockOut) { IsLockOut = true });
            }

            AnnounceOnce(lockOut);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.ResourceExhausted)
        {
            AnnounceOnce($"{ServerList.Describe(server)}: {refusal.Status.Detail} Still trying.");
        }
        catch (Exception failure) when (failure is RpcException or OperationCanceledException or IOException)
        {
            // However a stream ends, the cure is the next one.
        }
        finally
        {
            queue.SetStream(null);
            await broken.CancelAsync();
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SendAsync(IClientStreamWriter<ConnectRequest> stream, CancellationToken leave, CancellationToken broken)
    {
        using var stopWaiting = CancellationTokenSource.CreateLinkedTokenSource(leave, broken);
        await stream.WriteAsync(new ConnectRequest { Hello = hello }, broken);
        try
        {
            while (true)
            {
                List<Report> batch = await queue.TakeBatchAsync(stopWaiting.Token);
                roster.NoteSent(batch);
                var request = new ConnectRequest { Reports = { batch }, WaitingReports = (uint)queue.Waiting };
                await stream.WriteAsync(request, broken);
            }
        }
        catch (OperationCanceledException) when (!broken.IsCancellationRequested)
        {
            await stream.CompleteAsync();
        }
    }

    private void AnnounceOnce(string refusal)
    {
        if (_announcedRefusals.Add(refusal))
        {
            _outageAnnounced = true;
            gate.Notify(refusal);
        }
    }

    private void NoteAnswer(Uri server)
    {
        _hasReachedSilo = true;
        _backoffMs = ShortestBackoffMs;
        if (_outageAnnounced)
        {
            _outageAnnounced = false;
            _announcedRefusals.Clear();
            gate.Notify($"Connected to the silo at {ServerList.Describe(server)}.");
        }
    }
}
