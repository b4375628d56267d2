using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using IoTRan.Commands;
using IoTRan.Radio;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Cluster;

/// <summary>The options that make a silo one of several.</summary>
internal sealed class ClusterOptionSet
{
    // At the usual permit_ms, a decision has about 8 s left when a silo freezes. Eviction must take well under half.
    private const int UsualProbeMs = 750;

    private readonly Option<string> _redis = new("--redis")
    {
        Description = "Join the cluster that keeps its members and data in this Redis. "
            + $"Its password is {RedisConnection.PasswordVariable}.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> _advertise = new("--advertise")
    {
        Description = "The private address at which other silos reach this one. Default: --bind, or this machine's address.",
        HelpName = "ADDRESS",
    };

    private readonly Option<int?> _probeMs = NumberOption.Within(
        "--probe-ms", "MS", 100, 60_000, $"A silo that is silent for about four of these is evicted. Default: {UsualProbeMs}.");

    private readonly Option<bool> _othersGone = new("--others-gone")
    {
        Description = "No other silo of the cluster is running, so this one need not wait for them to let it in.",
    };

    public IEnumerable<Option> All => [_redis, _advertise, _probeMs, _othersGone];

    public bool AreOthersGone(ParseResult parsed) => parsed.GetValue(_othersGone);

    public TimeSpan Probe(ParseResult parsed) => TimeSpan.FromMilliseconds(parsed.GetValue(_probeMs) ?? UsualProbeMs);

    public DnsEndPoint? Redis(ParseResult parsed)
    {
        if (parsed.GetValue(_redis) is not { } text)
        {
            return null;
        }

        // The text is not repeated, since a password may have been put in it.
        return Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out Uri? address)
            && address is { Port: > 0, PathAndQuery: "/", UserInfo: "" }
            ? new DnsEndPoint(address.IdnHost, address.Port)
            : throw new BadInputException(
                "--redis: give HOST:PORT, such as 127.0.0.1:6379, "
                + $"and any password in {RedisConnection.PasswordVariable}.");
    }

    public IPAddress Advertised(ParseResult parsed, IPAddress bind)
    {
        string? given = parsed.GetValue(_advertise);
        if (Redis(parsed) is null)
        {
            return given is null ? IPAddress.Loopback : throw new BadInputException("--advertise is for a cluster. Add --redis.");
        }

        if (given is null)
        {
            return SiloSettings.IsEveryAddress(bind) ? OwnAddress() : bind;
        }

        return IPAddress.TryParse(given, out IPAddress? address) && !SiloSettings.IsEveryAddress(address)
            ? address
            : throw new BadInputException($"--advertise is \"{given}\". Give one of this machine's IP addresses.");
    }

    private static IPAddress OwnAddress()
    {
        IPAddress[] found =
        [
            .. System.Net.NetworkInformation.NetworkInterface.GetAllNetworkInterfaces()
                .SelectMany(each => each.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address)),
        ];

        // A guess could put the silo's own ports on a public network.
        return found.Length <= 1
            ? found.FirstOrDefault(IPAddress.Loopback)
            : throw new BadInputException(
                $"This machine has the addresses {string.Join(", ", found)}. Give the private one as --advertise.");
    }
}
