using Grpc.Core;
using Grpc.Net.Client;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Calls the operators' service on whichever silo answers, and turns failures into messages for the user.</summary>
public sealed class OperatorConnection(IReadOnlyList<Uri> servers) : IDisposable
{
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(60);

    private readonly GrpcChannel[] _channels = [.. servers.Select(SiloChannel.Open)];
    private int _lastToAnswer;

    public Task<T> CallAsync<T>(
        Func<OperatorService.OperatorServiceClient, CallOptions, AsyncUnaryCall<T>> call,
        CancellationToken cancellation) =>
        CallAnyAsync((channel, options) => call(new(channel), options), cancellation);

    /// <summary>For a call of any service.</summary>
    public async Task<T> CallAnyAsync<T>(
        Func<ChannelBase, CallOptions, AsyncUnaryCall<T>> call, CancellationToken cancellation)
    {
        string message = $"No silo answers at {ServerList.Describe(servers)}. "
            + $"Start iotran-silo, or give its gRPC address with {SettingNames.Of(servers[0]).Server}.";
        int first = _lastToAnswer;
        for (int attempt = 0; attempt < _channels.Length; attempt++)
        {
            int index = (first + attempt) % _channels.Length;
            try
            {
                var options = new CallOptions(deadline: DateTime.UtcNow + CallLimit, cancellationToken: cancellation);
                using AsyncUnaryCall<T> pending = call(_channels[index], options);
                T response = await pending;
                _lastToAnswer = index;
                return response;
            }
            catch (RpcException failure)
            {
                cancellation.ThrowIfCancellationRequested();
                if (SiloChannel.LockOutIn(failure.Status, servers[index]) is { } lockOut)
                {
                    throw new ControllerException(lockOut) { IsLockOut = true };
                }

                if (!IsWorthAnotherSilo(failure.Status))
                {
                    throw ForUser(failure.Status, servers[index]);
                }

                if (failure.Status is { DebugException: null, Detail.Length: > 0 })
                {
                    message = $"No silo at {ServerList.Describe(servers)} can do this now. {failure.Status.Detail}";
                }
            }
        }

        throw new ControllerException(message) { IsSilence = true };
    }

    public void Dispose()
    {
        foreach (GrpcChannel channel in _channels)
        {
            channel.Dispose();
        }
    }

    // A status with an exception was made on this side, because the connection failed.
    private static bool IsWorthAnotherSilo(Status status) =>
        status.DebugException is not null || status.StatusCode is StatusCode.Unavailable or StatusCode.DeadlineExceeded;

    private static Exception ForUser(Status status, Uri server) => status.StatusCode switch
    {
        StatusCode.InvalidArgument => new BadInputException(status.Detail),
        StatusCode.NotFound or StatusCode.FailedPrecondition or StatusCode.Aborted =>
            new ControllerException(status.Detail),
        _ => new ControllerException($"The call to {ServerList.Describe(server)} failed ({status.StatusCode}): {status.Detail}"),
    };
}
