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
        string token = RandomNumberGenerator.GetHexString(32);
        Admit(name, token);
        return AddressWith(token);
    }

    /// <summary>Takes an operator's token, unless the silo is open to all anyway.</summary>
    public void Admit(string name, string token)
    {
        if (!Keyring.IsEmpty)
        {
            Keyring.Add(token, new Credential(name, Role.Operator), name);
        }
    }

    /// <summary>The gRPC address for a caller on this machine who has that token.</summary>
    public Uri AddressWith(string token) =>
        new SiloUri(GrpcAddress) { Token = Keyring.IsEmpty ? null : token, Pinned = Tls?.Certificate };

    /// <summary>Where a caller on this machine finds a port.</summary>
    public static Uri AddressOf(IPAddress bind, int port, bool hasTls) =>
        new($"{(hasTls ? "https" : "http")}://{new IPEndPoint(IsEveryAddress(bind) ? IPAddress.Loopback : bind, port)}");

    private Uri AddressOf(int port) => AddressOf(Bind, port, Tls is not null);
}
