using System.CommandLine;
using System.Net;
using System.Net.Security;
using IoTRan.Api;
using IoTRan.Commands;
using IoTRan.Radio;
using IoTRan.Silo.Cluster;
using IoTRan.Silo.Security;

namespace IoTRan.Silo.Hosting;

/// <summary>The options of the silo itself, which the demo takes too.</summary>
internal sealed class SiloOptions
{
    public const string DefaultDataFolder = "iotran-data";

    private const int UsualNetworks = 1000;
    private const int UsualStreams = 20_000;
    private const int UsualReportsPerSecond = 250_000;

    private readonly Option<int> _httpPort = Port("--http-port", 5050, "The dashboard, REST and the health routes.");
    private readonly Option<int> _grpcPort = Port("--grpc-port", 5051, "gRPC, for radios and for iotran.");
    private readonly Option<int> _siloPort = Port("--silo-port", 11111, "Orleans, between silos.");
    private readonly Option<int> _gatewayPort = Port("--gateway-port", 30000, "Orleans, for its clients.");

    private readonly Option<string> _bind = new("--bind")
    {
        Description = "Where HTTP and gRPC listen. Any address but loopback needs credentials, and TLS.",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<string> _data = new("--data")
    {
        Description = "Where networks and terms are stored. "
            + $"Default: ./{DefaultDataFolder}, or a temporary folder for the demo.",
        HelpName = "DIR",
    };

    private readonly Option<bool> _firstStart = new("--first-start")
    {
        Description = "No radio has channels from an earlier silo, so new stations need not wait for those to expire.",
    };

    private readonly Option<int?> _mostStreams = NumberOption.Within(
        "--max-streams", "N", 1, int.MaxValue, $"The most radios' streams at once. Default: {UsualStreams}.");

    private readonly Option<int?> _mostReports = NumberOption.Within(
        "--max-report-rate", "N", 1, int.MaxValue,
        $"The most reports a second on a stream. Default: {UsualReportsPerSecond}.");

    private readonly Option<int?> _mostNetworks = NumberOption.Within(
        "--max-networks", "N", 1, int.MaxValue, $"The most networks. Default: {UsualNetworks}.");

    private readonly ClusterOptionSet _cluster = new();
    private readonly SecurityOptions _security = new();
    private readonly RedisTlsOptions _redisTls = new();

    private Option<int>[] Ports => [_httpPort, _grpcPort, _siloPort, _gatewayPort];

    // Those that may be the same for all the silos of a machine.
    private Option[] Shared =>
        [_bind, .. _cluster.All, .. _redisTls.All, .. _security.All, _mostStreams, _mostReports, _mostNetworks];

    public static BadInputException NoClusterToken() =>
        new($"Silos know one another by a token. Set {Keyring.ClusterVariable}, or add an operator's credential.");

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[.. Ports, _data, _firstStart, .. Shared])
        {
            option.Recursive = true;
            command.Options.Add(option);
        }
    }

    public string? DataFolder(ParseResult parsed) => parsed.GetValue(_data) is { } folder && folder.Trim().Length == 0
        ? throw new BadInputException("--data is empty. Name a folder.")
        : parsed.GetValue(_data);

    /// <summary>What was given of the options that another silo on this machine should have too.</summary>
    public string[] SharedArguments(ParseResult parsed) => Given(parsed, Shared);

    /// <summary>What was given of the options that <see cref="RunningSilo"/> reads.</summary>
    public string[] AddressArguments(ParseResult parsed) => Given(parsed, [_bind, _grpcPort, .. _security.Tls]);

    /// <summary>The gRPC address of the silo that was started with these options, with a token from the environment.</summary>
    public Uri RunningSilo(ParseResult parsed)
    {
        TlsIdentity? tls = _security.ReadTls(parsed);
        string[] variables = [Tokens.EnvironmentVariable, Keyring.OperatorVariable];
        var address = SiloSettings.AddressOf(ReadBind(parsed.GetValue(_bind)!), parsed.GetValue(_grpcPort), tls is not null);
        return new SiloUri(address)
        {
            Token = variables.Select(Environment.GetEnvironmentVariable).FirstOrDefault(token => token?.Length > 0),
            Pinned = tls?.Certificate,
            Names = SettingNames.CommandLine with { Server = _grpcPort.Name, Token = Tokens.EnvironmentVariable },
        }.Checked(_security.IsNetworkTrusted(parsed));
    }

    /// <summary>Reads the options, and tries the ports, as Orleans reports a busy one with pages of log.</summary>
    public SiloSettings Read(ParseResult parsed, string dataFolder)
    {
        IPAddress bind = ReadBind(parsed.GetValue(_bind)!);
        HashSet<int> taken = [];
        foreach (Option<int> option in Ports)
        {
            int port = parsed.GetValue(option);
            if (port is < 1 or > IPEndPoint.MaxPort || !taken.Add(port))
            {
                throw new BadInputException(
                    $"{option.Name} is {port}. Give four different ports from 1 to {IPEndPoint.MaxPort}.");
            }
        }

        IPAddress advertised = _cluster.Advertised(parsed, bind);
        (Keyring keyring, TlsIdentity? tls) = _security.Read(parsed, bind, Console.Error);
        if (keyring.IsEmpty && !IPAddress.IsLoopback(advertised))
        {
            throw new BadInputException(
                $"--advertise {advertised} would open the silo to other machines. Set {Keyring.OperatorVariable}.");
        }

        DnsEndPoint? redis = _cluster.Redis(parsed);
        if (redis is not null && !keyring.CanFormCluster)
        {
            throw NoClusterToken();
        }

        bool hasPassword = Environment.GetEnvironmentVariable(RedisConnection.PasswordVariable) is { Length: > 0 };
        SslClientAuthenticationOptions? redisTls =
            _redisTls.Read(parsed, redis, hasPassword, _security.IsNetworkTrusted(parsed));
        if (redis is not null && DataFolder(parsed) is not null)
        {
            Console.Error.WriteLine("Warning: --data is not used, since the data is in Redis.");
        }

        foreach (Option<int> option in Ports)
        {
            IPAddress address = option == _httpPort || option == _grpcPort ? bind : advertised;
            EnsureFree(new IPEndPoint(address, parsed.GetValue(option)), option.Name);
        }

        return new SiloSettings(
            bind, parsed.GetValue(_httpPort), parsed.GetValue(_grpcPort), parsed.GetValue(_siloPort),
            parsed.GetValue(_gatewayPort), dataFolder)
        {
            Keyring = keyring,
            Tls = tls,
            IsFirstStart = parsed.GetValue(_firstStart),
            MostStreams = parsed.GetValue(_mostStreams) ?? UsualStreams,
            MostReportsPerSecond = parsed.GetValue(_mostReports) ?? UsualReportsPerSecond,
            MostNetworks = parsed.GetValue(_mostNetworks) ?? UsualNetworks,
            Redis = redis,
            RedisTls = redisTls,
            Advertised = advertised,
            AreOthersGone = _cluster.AreOthersGone(parsed),
            Probe = _cluster.Probe(parsed),
        };
    }

    private static string[] Given(ParseResult parsed, Option[] options) => [.. options
        .Select(parsed.GetResult)
        .Where(given => given is { Implicit: false })
        .SelectMany(given => given!.Tokens.Select(token => token.Value).Prepend(given.Option.Name))];

    private static Option<int> Port(string name, int defaultPort, string description) =>
        new(name) { Description = description, HelpName = "PORT", DefaultValueFactory = _ => defaultPort };

    private static IPAddress ReadBind(string text) =>
        IPAddress.TryParse(text == "localhost" ? "127.0.0.1" : text, out IPAddress? address)
        ? address
        : throw new BadInputException($"--bind is \"{text}\". Give an IP address, such as 127.0.0.1.");

    private static void EnsureFree(IPEndPoint endpoint, string optionName)
    {
        if (ListeningPorts.FaultOf(endpoint) is { } fault)
        {
            throw new IOException(
                $"Cannot listen on {endpoint}: {fault}. Stop what is using it, or give another {optionName}.");
        }
    }
}
