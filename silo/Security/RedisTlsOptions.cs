using System.CommandLine;
using System.Net;
using System.Net.Security;
using IoTRan.Api;
using IoTRan.Commands;
using IoTRan.Radio;
using IoTRan.Silo.Cluster;

namespace IoTRan.Silo.Security;

/// <summary>How the link to Redis is protected.</summary>
internal sealed class RedisTlsOptions
{
    private readonly Option<bool> _tls =
        new("--redis-tls") { Description = "Reach Redis over TLS. --redis-ca and --redis-cert imply it." };

    private readonly Option<string> _authority =
        SecurityOptions.File("--redis-ca", "The PEM certificates to trust for Redis. Default: the system's.");

    private readonly Option<string> _certificate =
        SecurityOptions.File("--redis-cert", "The silo's PEM certificate, for a Redis that asks its clients for one.");

    private readonly Option<string> _key =
        SecurityOptions.File("--redis-key", "Its PEM key, unless that is in the same file.");

    public IEnumerable<Option> All => [_tls, _authority, _certificate, _key];

    /// <summary>Null for a link without TLS.</summary>
    public SslClientAuthenticationOptions? Read(
        ParseResult parsed, DnsEndPoint? redis, bool hasPassword, bool isNetworkTrusted)
    {
        TlsIdentity? identity = PemFiles.ReadIdentity("--redis", parsed.GetValue(_certificate), parsed.GetValue(_key));
        string? authority = parsed.GetValue(_authority);
        if (!parsed.GetValue(_tls) && authority is null && identity is null)
        {
            if (redis is not null && hasPassword && !isNetworkTrusted && !IsLoopback(redis.Host))
            {
                throw new BadInputException(
                    $"{RedisConnection.PasswordVariable} would cross the network to {redis.Host} in the clear. "
                    + $"Give {_tls.Name}, or --trusted-network if nobody else can listen there.");
            }

            return null;
        }

        return new SslClientAuthenticationOptions
        {
            TargetHost = redis?.Host ?? throw new BadInputException("TLS to Redis is for a cluster. Add --redis."),
            CertificateChainPolicy =
                authority is null ? null : SiloChannel.Trusting(PemFiles.ReadAuthorities(_authority.Name, authority)),
            ClientCertificateContext = identity is null
                ? null
                : SslStreamCertificateContext.Create(identity.Certificate, identity.Chain, offline: true),
        };
    }

    private static bool IsLoopback(string host) => new UriBuilder("http", host).Uri.IsLoopback;
}
