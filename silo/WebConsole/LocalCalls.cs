using System.Security.Claims;
using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Silo.Hosting;
using IoTRan.Silo.Operators;
using IoTRan.WebConsole.Live;

namespace IoTRan.Silo.WebConsole;

/// <summary>
/// The operators' service for callers in this process: the same code and refusals, with nothing serialized.
/// </summary>
internal sealed class LocalCalls : ServiceBinderBase, IOperatorCalls
{
    private readonly Dictionary<string, Delegate> _handlers = [];
    private readonly FailureInterceptor _failures = new();
    private readonly IServiceProvider _services;

    public LocalCalls(IServiceProvider services)
    {
        _services = services;
        OperatorService.BindService(this, ActivatorUtilities.CreateInstance<OperatorEndpoint>(services));
    }

    public CallInvoker As(ClaimsPrincipal user) => new Caller(this, user);

    public bool MayChange(ClaimsPrincipal user) => user.IsInRole("operator");

    public override void AddMethod<TRequest, TResponse>(
        Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) =>
        _handlers.Add(method.Name, handler!);

    private Task<TResponse> CallAsync<TRequest, TResponse>(ClaimsPrincipal user, IMethod method, TRequest request)
        where TRequest : class
        where TResponse : class
    {
        if (!MayChange(user) && !(user.IsInRole("viewer") && Calls.IsReading(method.FullName)))
        {
            throw new RpcException(new Status(StatusCode.PermissionDenied, "A viewer's token is not good for this."));
        }

        var context = new LocalCallContext(method, new DefaultHttpContext { User = user, RequestServices = _services });
        return _failures.UnaryServerHandler(
            request, context, (UnaryServerMethod<TRequest, TResponse>)_handlers[method.Name]);
    }

    private sealed class Caller(LocalCalls calls, ClaimsPrincipal user) : CallInvoker
    {
        // Off the page's own thread of work, since other pages may wait for the same answer.
        public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
            Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
            Task.Run(() => calls.CallAsync<TRequest, TResponse>(user, method, request)).AsCall();

        public override TResponse BlockingUnaryCall<TRequest, TResponse>(
            Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
            throw new NotSupportedException();

        public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
            Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
            throw new NotSupportedException();

        public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
            Method<TRequest, TResponse> method, string? host, CallOptions options) => throw new NotSupportedException();

        public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
            Method<TRequest, TResponse> method, string? host, CallOptions options) => throw new NotSupportedException();
    }
}
