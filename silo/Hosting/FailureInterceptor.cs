using Grpc.Core;
using Grpc.Core.Interceptors;
using IoTRan.Control.Edits;

namespace IoTRan.Silo.Hosting;

/// <summary>Tells a caller plainly when storage or the cluster failed, which gRPC would report as an unknown error.</summary>
internal sealed class FailureInterceptor : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (EditRefusedException refusal)
        {
            StatusCode code = refusal.IsConflict ? StatusCode.FailedPrecondition : StatusCode.InvalidArgument;
            throw new RpcException(new Status(code, refusal.Message));
        }
        catch (InvalidDataException unreadable)
        {
            throw new RpcException(new Status(StatusCode.FailedPrecondition, unreadable.Message));
        }
        catch (IOException failure)
        {
            throw new RpcException(new Status(StatusCode.Internal, failure.Message));
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException)
        {
            throw new RpcException(new Status(StatusCode.Unavailable, "The silo cannot reach its grains just now. Try again."));
        }
    }
}
