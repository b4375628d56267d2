using System.Net.Http.Headers;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;

namespace IoTRan.Api;

/// <summary>Opens gRPC channels that notice an absent or frozen silo within seconds.</summary>
public static class SiloChannel
{
    private const int LargestMessageBytes = 64 << 20;
    private const int LargestHeadersKilobytes = 128;

    public static GrpcChannel Open(Uri server)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = !server.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(3),
            KeepAlivePingDelay = TimeSpan.FromSeconds(1),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(4),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
            // A refused network's faults all travel in one trailer.
            MaxResponseHeadersLength = LargestHeadersKilobytes,
            SslOptions = TrustFor(server as SiloUri),
        };
        var options = new GrpcChannelOptions
        {
            HttpHandler = server is SiloUri { Token: { } token } ? new Bearer(token, handler) : handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = LargestMessageBytes,
            MaxReconnectBackoff = TimeSpan.FromSeconds(1),
        };
        return GrpcChannel.ForAddress(server, options);
    }

    /// <summary>Why the silo will never let this caller in, or null if another try may work.</summary>
    public static string? LockOutIn(Status status, Uri server)
    {
        string silo = ServerList.Describe(server);
        var names = SettingNames.Of(server);
        return status switch
        {
            { StatusCode: StatusCode.Unauthenticated } => $"{silo}: {status.Detail} Give {names.Token}.",
            { StatusCode: StatusCode.PermissionDenied } => $"{silo}: {status.Detail}",
            { DebugException.InnerException: AuthenticationException } =>
                $"{silo}: no trusted TLS connection. Check the name in its certificate, "
                + $"and give its authority with {names.Authority}.",
            _ => null,
        };
    }

    /// <summary>Trusts these authorities in place of the system's.</summary>
    public static X509ChainPolicy Trusting(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private static SslClientAuthenticationOptions TrustFor(SiloUri? server)
    {
        var options = new SslClientAuthenticationOptions();
        if (server?.Pinned is { } pinned)
        {
            options.RemoteCertificateValidationCallback = (_, shown, _, _) =>
                pinned.RawData.AsSpan().SequenceEqual(shown?.GetRawCertData());
        }
        else if (server?.Authorities is { } authorities)
        {
            options.CertificateChainPolicy = Trusting(authorities);
        }

        return options;
    }

    private sealed class Bearer(string token, HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
            return base.SendAsync(request, cancellationToken);
        }
    }
}
