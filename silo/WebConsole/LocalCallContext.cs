using Grpc.Core;

namespace IoTRan.Silo.WebConsole;

/// <summary>
/// A call that came by no connection. The service reads only its user and the silo's services from it.
/// </summary>
internal sealed class LocalCallContext : ServerCallContext
{
    // Where GetHttpContext looks, in a context that is not its own server's.
    private const string HttpContextKey = "__HttpContext";

    public LocalCallContext(IMethod method, HttpContext http)
    {
        MethodCore = method.FullName;
        UserState[HttpContextKey] = http;
    }

    protected override string MethodCore { get; }

    protected override string HostCore => "";

    protected override string PeerCore => "";

    protected override DateTime DeadlineCore => DateTime.MaxValue;

    protected override Metadata RequestHeadersCore => Metadata.Empty;

    protected override CancellationToken CancellationTokenCore => CancellationToken.None;

    protected override Metadata ResponseTrailersCore { get; } = [];

    protected override Status StatusCore { get; set; }

    protected override WriteOptions? WriteOptionsCore { get; set; }

    protected override AuthContext AuthContextCore => new(null, []);

    protected override ContextPropagationToken CreatePropagationTokenCore(ContextPropagationOptions? options) =>
        throw new NotSupportedException();

    protected override Task WriteResponseHeadersAsyncCore(Metadata responseHeaders) => Task.CompletedTask;
}
