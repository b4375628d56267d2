using System.CommandLine;
using IoTRan.Adapters.Hosting;
using IoTRan.Adapters.OpenThread;
using IoTRan.Adapters.Zigbee;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Cli.Adapters;

/// <summary>iotran zigbee2mqtt and thread. They run until they are stopped.</summary>
internal static class AdapterCommands
{
    private static readonly Argument<string> Broker =
        new("BROKER") { Description = "Such as mqtt://localhost:1883, or mqtts:// for TLS." };

    private static readonly Option<string[]> Bridges = new("--bridge")
    {
        Description = "A bridge's base topic. It may be repeated. Default: every bridge on the broker.",
        HelpName = "TOPIC",
    };

    private static readonly Argument<string[]> BorderRouters = new("URL")
    {
        Description = "A border router's REST API, such as http://localhost:8081. ID=URL names its station.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<double?> DelaySeconds = NumberOption.Within(
        "--delay-seconds", "S", 1.0, 86_400,
        $"How long before a move the mesh is told of it. Default: {ThreadAdapter.UsualDelaySeconds}.");

    private static readonly Option<string> Allowed = new("--allowed")
    {
        Description = "The channels of a network that has to be created. Default: 15,20,25 and those in use.",
        HelpName = "C,C",
    };

    private static readonly Option<double?> ScanMinutes = NumberOption.Within(
        "--scan-minutes", "M", 0.0, 10_080,
        $"How often each network scans the band, or 0 for never. Default: {AdapterSettings.UsualScanMinutes}.");

    public static IEnumerable<Command> Create() =>
    [
        Adapter(
            "zigbee2mqtt",
            "Make a network of the Zigbee2MQTT bridges on a broker, and make the moves that are approved.",
            [Broker, Bridges, .. BrokerOptions.All],
            (parsed, log) =>
                new ZigbeeAdapter(parsed.Broker(parsed.GetRequiredValue(Broker)), ReadBridges(parsed), log)),
        Adapter(
            "thread",
            "Make a network of Thread border routers, and make the moves that are approved.",
            [BorderRouters, DelaySeconds],
            CreateThread),
    ];

    private static Command Adapter(
        string name, string description, Symbol[] inputs, Func<ParseResult, Action<string>, IAdapter> create) =>
        NetworkCommands.Create(name, description, [.. inputs, Allowed, ScanMinutes], async (parsed, network, stop) =>
        {
            var settings = new AdapterSettings(parsed.Servers(), network)
            {
                Allowed = [.. NewNetworkCommand.ReadChannels(parsed.GetValue(Allowed))],
                ScanEvery = TimeSpan.FromMinutes(parsed.GetValue(ScanMinutes) ?? AdapterSettings.UsualScanMinutes),
            };
            Action<string> log = new FeedLog(parsed.InvocationConfiguration.Error, name).Say;
            try
            {
                await new AdapterHost(create(parsed, log), settings, log).RunAsync(stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // Ctrl-C is its usual end.
            }
        });

    private static string[] ReadBridges(ParseResult parsed)
    {
        string[] topics = [.. parsed.GetValue(Bridges)?.Select(topic => topic.TrimEnd('/')) ?? []];
        bool IsBad(string topic) => !StationValidator.IsUsableId(topic) || topic.ContainsAny('+', '#');

        return Array.Find(topics, IsBad) is { } bad
            ? throw new BadInputException(
                $"--bridge: {UserText.Quote(bad)} is not a base topic. Give one such as zigbee2mqtt.")
            : topics;
    }

    private static ThreadAdapter CreateThread(ParseResult parsed, Action<string> log)
    {
        bool isTrusted = TrustedNetwork.IsStated(parsed, CommonOptions.Trust);
        return new ThreadAdapter(
            [.. parsed.GetRequiredValue(BorderRouters).Select(text => BorderRouterAddress.Parse(text, isTrusted))],
            TimeSpan.FromSeconds(parsed.GetValue(DelaySeconds) ?? ThreadAdapter.UsualDelaySeconds),
            log);
    }
}
