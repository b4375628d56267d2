using System.Collections.Concurrent;
using IoTRan.Adapters.Hosting;
using IoTRan.Adapters.Mqtt;
using IoTRan.Api;

namespace IoTRan.Adapters.Zigbee;

/// <summary>Finds the Zigbee2MQTT bridges on a broker. Each is a station, named by its base topic.</summary>
public sealed class ZigbeeAdapter : IAdapter
{
    private const string Bridge = "/bridge/";
    private const int MostBridges = 256;

    private static readonly string[] AnyBase = ["+", "+/+", "+/+/+"];

    // No more than these, since a bridge's backup, with its key, is a response too.
    private static readonly string[] Topics =
        ["state", "info", "response/options", "response/restart", "response/networkmap", "response/action"];

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, BridgeLink> _links = [];
    private readonly ConcurrentQueue<IRealNetwork> _networks = [];
    private readonly BrokerConnection _broker;
    private readonly Action<string> _log;

    /// <param name="address">The broker's.</param>
    /// <param name="baseTopics">With none, every bridge whose base topic has up to three levels.</param>
    /// <param name="log">For the user.</param>
    public ZigbeeAdapter(BrokerAddress address, IReadOnlyList<string> baseTopics, Action<string> log)
    {
        IEnumerable<string> filters = (baseTopics.Count > 0 ? baseTopics : AnyBase)
            .SelectMany(_ => Topics, (baseTopic, topic) => $"{baseTopic}{Bridge}{topic}");
        _log = log;
        _broker = new BrokerConnection(address, [.. filters.Select(filter => new Subscription(filter))], log);
        _broker.Received += Take;
        _broker.Changed += () => _links.Values.ToList().ForEach(link => link.Doubt());
        baseTopics.Distinct().ToList().ForEach(Add);
    }

    public IReadOnlyList<IRealNetwork> Networks => [.. _networks];

    public bool IsConnected => _broker.IsConnected;

    public async Task RunAsync(CancellationToken cancellation)
    {
        Task running = _broker.RunAsync(cancellation);
        await await Task.WhenAny(running, Task.Delay(Patience, cancellation));
        if (IsConnected && _links.IsEmpty)
        {
            _log("No bridge has been found yet. Start Zigbee2MQTT on this broker, or name it with --bridge.");
        }

        await running;
    }

    private void Add(string baseTopic)
    {
        BridgeLink link = _links[baseTopic] = new BridgeLink(_broker, $"{baseTopic}{Bridge}");
        _networks.Enqueue(new ZigbeeNetwork(baseTopic, link));
    }

    private void Take(BrokerMessage message)
    {
        int end = message.Topic.LastIndexOf(Bridge, StringComparison.Ordinal);
        if (end < 0)
        {
            return;
        }

        (string baseTopic, string topic) = (message.Topic[..end], message.Topic[(end + Bridge.Length)..]);
        if (topic == "state" && BridgeLink.IsOnline(message) is not null && !_links.ContainsKey(baseTopic)
            && _links.Count < MostBridges && StationValidator.IsUsableId(baseTopic))
        {
            Add(baseTopic);
        }

        _links.GetValueOrDefault(baseTopic)?.Take(topic, message);
    }
}
