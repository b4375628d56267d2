using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using IoTRan.Api;
using IoTRan.Commands;
using IoTRan.Silo.Security;

namespace IoTRan.Silo.Hosting;

/// <summary>Where a silo listens, whom it serves, and where it keeps its data.</summary>
internal sealed record SiloSettings(
    IPAddress Bind, int HttpPort, int GrpcPort, int SiloPort, int GatewayPort, string DataFolder)
{
    public required Keyring Keyring { get; init; }

    public required TlsIdentity? Tls { get; init; }

    public required bool IsFirstStart { get; init; }

    /// <summary>The operator's word that no silo which the cluster had before is running.</summary>
    public bool AreOthersGone { get; init; }

    public required int MostStreams { get; init; }

    /// <summary>On one stream.</summary>
    public required int MostReportsPerSecond { get; init; }

    public required int MostNetworks { get; init; }

    /// <summary>Null for a silo that runs alone, on its data folder.</summary>
    public required DnsEndPoint? Redis { get; init; }

    /// <summary>Null for a link without TLS.</summary>
    public SslClientAuthenticationOptions? RedisTls { get; init; }

    /// <summary>Where Orleans listens, and where other silos are told to find this one.</summary>
    public required IPAddress Advertised { get; init; }

    /// <summary>How long another silo has to answer a probe.</summary>
    public required TimeSpan Probe { get; init; }

    public Uri HttpAddress => AddressOf(HttpPort);

    public Uri GrpcAddress => AddressOf(GrpcPort);

    public Uri DashboardAddress => new(HttpAddress, "dashboard");

    public static bool IsEveryAddress(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    /// <summary>The gRPC address for a caller in this process, with an operator's token that nobody else has.</summary>
    public Uri AdmitSelf(string name)
    {
        string? token = Keyring.IsEmpty ? null : RandomNumberGenerator.GetHexString(32);
        if (token is not null)
        {
            Keyring.Add(token, new Credential(name, Role.Operator), name);
        }

        return new SiloUri(GrpcAddress) { Token = token, Pinned = Tls?.Certificate };
    }

    private Uri AddressOf(int port) =>
        new($"{(Tls is null ? "http" : "https")}://"
            + new IPEndPoint(IsEveryAddress(Bind) ? IPAddress.Loopback : Bind, port));
}
