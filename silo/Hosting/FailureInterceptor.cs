using Grpc.Core;
using Grpc.Core.Interceptors;
using IoTRan.Control.Edits;
using IoTRan.Radio;

namespace IoTRan.Silo.Hosting;

/// <summary>Tells a caller plainly when storage or the cluster failed, which gRPC would report as an unknown error.</summary>
internal sealed class FailureInterceptor : Interceptor
{
    /// <summary>Null for a failure that nobody expects.</summary>
    public static Status? StatusOf(Exception failure) => failure switch
    {
        RpcException refusal => refusal.Status,
        EditRefusedException { IsConflict: true } or InvalidDataException =>
            new Status(StatusCode.FailedPrecondition, failure.Message),
        EditRefusedException or BadInputException or BadHttpRequestException =>
            new Status(StatusCode.InvalidArgument, failure.Message),
        IOException => new Status(StatusCode.Internal, failure.Message),
        OrleansException or TimeoutException =>
            new Status(StatusCode.Unavailable, "The silo cannot reach its grains just now. Try again."),
        _ => null,
    };

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception failure) when (failure is not RpcException && StatusOf(failure) is { } status)
        {
            throw new RpcException(status);
        }
    }
}
