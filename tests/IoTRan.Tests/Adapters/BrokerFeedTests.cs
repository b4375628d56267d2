using System.Text.Json.Nodes;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using IoTRan.Tests.Uplink;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Name)]
public sealed class BrokerFeedTests(CommonSilo common) : IClassFixture<CommonSilo>
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b/1", "x": 50, "y": 0}""";
    private const string Connected = "Connected to the broker";

    private SiloProcess Silo => common.Process;

    private static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    [MosquittoFact]
    public async Task InAnExclusiveNetwork_ADecisionExpires_AndItsChannelIsHandedOnOnlyOnceTheRadioConfirms()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await Silo.ApplyAsync(
            SharedSilo.Network("mqtt-own", Pair, """ "permit_ms": 600000, "stale_after_ms": 600000, """));
        using RunningProgram feed = Silo.Iotran("feed", "mqtt-own", broker.Url);
        using BrokerClient radios = await BrokerClient.ConnectAsync(broker, "iotran/mqtt-own/decisions/+");
        JsonNode? Latest(string level) =>
            radios.Received($"iotran/mqtt-own/decisions/{level}", "channels").LastOrDefault();
        Task Send(string line) => radios.PublishAsync("iotran/mqtt-own/reports", line);
        Task Confirm(JsonNode decision) =>
            Send($$"""{"station": "a", "confirm": {"term": {{decision["term"]}}, "seq": {{decision["seq"]}} } }""");
        async Task<bool> MeasuresAsync(string station, Func<bool> until)
        {
            const string Energy = """{"first_channel": 0, "dbm": [-95, -40, -40, -40]}""";
            await Send($$"""{"station": "{{station}}", "unix_ms": {{NowMs}}, "energy": {{Energy}} }""");
            return until();
        }

        await Patience.UntilAsync(() => MeasuresAsync("a", () => Latest("a")?["channels"].Numbers() is [0]));
        JsonNode granted = Latest("a")!;
        Assert.InRange((long)granted["expires_unix_ms"]!, NowMs, NowMs + 600_000);
        await Confirm(granted);
        await Send("""{"station": "a", "demand": 0}""");
        await Patience.UntilAsync(() => Latest("a")!["channels"].Numbers() is []);

        // A repeat of the earlier confirmation says nothing of the withdrawal, which is published again meanwhile.
        await Confirm(granted);
        int Withdrawals() => radios.Received("iotran/mqtt-own/decisions/a", "channels").Length;
        int published = Withdrawals();
        await Patience.UntilAsync(() =>
            MeasuresAsync("b/1", () => Latest("b%2F1") is not null && Withdrawals() > published + 1));
        Assert.Empty(Latest("b%2F1")!["channels"].Numbers());
        var network = new RealNetworks(Silo, "mqtt-own");
        Assert.True((bool)(await network.RunAsync("explain", "--station", "a", "--channel", "0"))["leaving"]!);

        await Confirm(Latest("a")!);
        await Patience.UntilAsync(() => MeasuresAsync("b/1", () => Latest("b%2F1")!["channels"].Numbers() is [0]));

        // The radio is still on air when its feed has ended.
        feed.Terminate();
        Assert.Equal(0, await feed.ExitCodeAsync());
        JsonNode after = await network.RunAsync("explain", "--station", "b/1", "--channel", "0");
        Assert.True((bool)after["held"]! || (bool)after["leaving"]!);
    }

    [MosquittoFact]
    public async Task TheFeed_WaitsForItsBrokerAndNetwork_AndPublishesAgainAfterTheBrokerRestarts()
    {
        const string Decisions = "iotran/mqtt-late/decisions/a";
        using var broker = new Mosquitto();
        using RunningProgram feed = Silo.Iotran("feed", "mqtt-late", broker.Url);
        await Patience.UntilAsync(() => feed.Errors.Contains("no broker answers"));
        await broker.StartAsync();
        await Patience.UntilAsync(() => feed.Errors.Contains(Connected));
        using (BrokerClient radio = await BrokerClient.ConnectAsync(broker, Decisions))
        {
            await radio.PublishAsync("iotran/mqtt-late/reports", "{\n  \"station\": \"a\",\n  \"using\": [15]\n}");
            await Silo.ApplyAsync(
                """{"name": "mqtt-late", "spectrum": {"preset": "802.15.4"}, "stations": [{"id": "a"}]}""");
            await Patience.UntilAsync(() =>
                radio.Received(Decisions, "channels") is [.., var last] && last["channels"].Numbers() is [15]);
        }

        // A move is not in force before a broker has it.
        broker.Kill();
        var network = new RealNetworks(Silo, "mqtt-late");
        Assert.False((bool)(await network.RunAsync("pin", "--station", "a", "--channel", "20"))["in_force"]!);
        await broker.StartAsync();
        await Patience.UntilAsync(async () =>
            (string?)(await network.RunAsync("controls"))["pins"]![0]!["waiting"] == "");

        using BrokerClient latecomer = await BrokerClient.ConnectAsync(broker, Decisions);
        await Patience.UntilAsync(() => latecomer.Received(Decisions, "channels").Length > 0);
        JsonNode retained = latecomer.Received(Decisions, "channels")[^1];
        Assert.Equal([20], retained["channels"].Numbers());
        Assert.Null(retained["expires_unix_ms"]);
    }

    [MosquittoFact]
    public async Task RetainedRepeatedAndOldReports_AreRefused()
    {
        const string Reports = "iotran/mqtt-old/reports";
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await Silo.ApplyAsync(SharedSilo.Network("mqtt-old", Pair, """ "stale_after_ms": 600000, """));
        using BrokerClient radio = await BrokerClient.ConnectAsync(broker);
        const string Free = """ "station": "a", "energy": {"first_channel": 0, "dbm": [-95, -95, -95, -95]} """;
        await radio.PublishAsync(Reports, $$"""{ {{Free}} }""", retain: true);
        using RunningProgram feed = Silo.Iotran("feed", "mqtt-old", broker.Url);
        await Patience.UntilAsync(() => feed.Errors.Contains(Connected));

        string demand = $$"""{"station": "a", "demand": 2, "unix_ms": {{NowMs}} }""";
        await radio.PublishAsync(Reports, $$"""{ {{Free}}, "unix_ms": {{NowMs - 700_000}} }""");
        await radio.PublishAsync(Reports, $"{demand}\nnonsense\n{demand}");

        string[] reasons = ["had retained it", "older than stale_after_ms", "not valid JSON", "it has come before"];
        await Patience.UntilAsync(() => reasons.All(feed.Errors.Contains));
        var network = new RealNetworks(Silo, "mqtt-old");
        await Patience.UntilAsync(async () =>
            (int)(await network.RunAsync("status"))["refused_reports"]! >= reasons.Length);
        Assert.Equal(
            "unmeasured", (string?)(await network.RunAsync("explain", "--station", "a", "--channel", "0"))["cause"]);
    }

    [MosquittoFact]
    public async Task AnAggregatorsOrders_StayUnconfirmed_UntilItAnswers()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await Silo.ApplyAsync(UplinkCases.Oscillating().ToNetwork("mqtt-uplink"));
        using BrokerClient node = await BrokerClient.ConnectAsync(broker, "iotran/mqtt-uplink/aggregators/+");
        using RunningProgram feed = Silo.Iotran("feed", "mqtt-uplink", broker.Url);
        await Patience.UntilAsync(() => feed.Errors.Contains(Connected));
        var network = new RealNetworks(Silo, "mqtt-uplink");
        JsonNode[] Orders() => node.Received("iotran/mqtt-uplink/aggregators/ma1", "uplink");
        async Task<int> UnconfirmedAsync() => (int)(await network.RunAsync("status"))["unconfirmed_nodes"]!;

        await node.PublishAsync("iotran/mqtt-uplink/reports", """{"aggregator": "ma1"}""");
        await Patience.UntilAsync(async () => Orders().Length > 0 && await UnconfirmedAsync() == 1);

        await Patience.UntilAsync(async () =>
        {
            string confirm = $$"""{"version": {{Orders()[^1]["uplink"]!["version"]}} }""";
            await node.PublishAsync(
                "iotran/mqtt-uplink/reports", $$"""{"aggregator": "ma1", "confirm": {{confirm}} }""");
            return await UnconfirmedAsync() == 0;
        });
    }

    [MosquittoFact]
    public async Task UplinksOfBothServers_BecomeTheirGatewaysReports_EachOnce()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        const string Gateways = """{"id": "00000000000000aa", "x": 0, "y": 0}, {"id": "roof", "x": 900, "y": 0}""";
        await Silo.ApplyAsync(SharedSilo.Network("mqtt-lora", Gateways));
        using RunningProgram feed = Silo.Iotran("feed", "mqtt-lora", broker.Url);
        await Patience.UntilAsync(() => feed.Errors.Contains(Connected));
        using BrokerClient server = await BrokerClient.ConnectAsync(broker);

        (string Topic, string Payload) first = Uplinks.OfChirpStack(device: 0, counter: 1, "00000000000000aa");
        (string, string)[] messages =
            [(first.Topic, "\n$\u0001\u0012binary"), first, first, Uplinks.OfThingsStack(1, counter: 1, "roof")];
        foreach ((string topic, string payload) in messages)
        {
            await server.PublishAsync(topic, payload);
        }

        var network = new RealNetworks(Silo, "mqtt-lora");
        await Patience.UntilAsync(async () =>
            (await network.RunAsync("show", "slots"))["devices"]!.AsObject().Count == 2);
        await Patience.UntilAsync(() => feed.Errors.Contains("Protobuf"));
        feed.Terminate();
        await Patience.UntilAsync(() => feed.Errors.Contains("2 uplinks, heard at 2 stations. Skipped: 1 repeated"));
    }
}
