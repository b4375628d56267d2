using System.Security.Cryptography.X509Certificates;
using IoTRan.Radio;

namespace IoTRan.Adapters.Mqtt;

/// <summary>
/// A broker, with what it takes to be let in. Only its scheme, host and port show when it is printed.
/// </summary>
public sealed class BrokerAddress
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    private readonly Uri _url;

    private BrokerAddress(Uri url) => _url = url;

    public string Host => _url.DnsSafeHost;

    public int Port => _url.Port >= 0 ? _url.Port : UsesTls ? TlsPort : PlainPort;

    public bool UsesTls => _url.Scheme == "mqtts";

    public string? User { get; private init; }

    public string? Password { get; private init; }

    /// <summary>To trust in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; set; }

    /// <summary>For a broker that asks its clients for a certificate.</summary>
    public X509Certificate2? Identity { get; set; }

    public static bool Resembles(string text) => text.StartsWith("mqtt://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("mqtts://", StringComparison.OrdinalIgnoreCase);

    /// <summary>A user or password in the address goes before those given beside it.</summary>
    /// <exception cref="BadInputException">It is no address, or the password would travel in the clear.</exception>
    public static BrokerAddress Parse(string text, string? user, string? password, bool isNetworkTrusted)
    {
        // The text is never repeated, as it may hold a password.
        if (!Resembles(text) || !Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            || url is not { Host.Length: > 0, PathAndQuery: "/", Fragment: "", Port: not 0 })
        {
            throw new BadInputException(
                "That is not a broker's address. Write it like mqtt://localhost:1883 or mqtts://broker.example, "
                + "and give a password in IOTRAN_MQTT_PASSWORD.");
        }

        string[] given = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var broker = new BrokerAddress(url)
        {
            User = given[0].Length > 0 ? given[0] : user,
            Password = given.ElementAtOrDefault(1) ?? password,
        };
        if (broker is { Password: not null, User: null })
        {
            throw new BadInputException($"{broker}: there is a password, and no user. Give --mqtt-user.");
        }

        return broker.Password is null || broker.UsesTls || url.IsLoopback || isNetworkTrusted
            ? broker
            : throw new BadInputException(
                $"{broker}: the password would cross the network in the clear, so nothing was sent. "
                + "Use mqtts, or --trusted-network if nobody else can listen there.");
    }

    public override string ToString() => $"{_url.Scheme}://{_url.Host}:{Port}";
}
