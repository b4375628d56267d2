using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Long)]
public sealed class ZigbeeFaultTests
{
    [ZigbeeFact]
    public async Task KillingTheAdapterTheBrokerAndTheSilo_InAMove_MakesItOnce()
    {
        using var silo = new SiloProcess();
        using var broker = new Mosquitto();
        var floor = new RealNetworks(silo, "floor");
        RunningProgram Adapter() => silo.Iotran("zigbee2mqtt", "floor", broker.Url, "--scan-minutes", "0");

        // It starts before all that it needs.
        using RunningProgram first = Adapter();
        await Task.WhenAll(silo.StartAsync(), broker.StartAsync());
        using ZigbeeBridge bridge = new(broker, "hall", 15), stubborn = new(broker, "shed", 15, isChannelFixed: true);
        await Task.WhenAll(floor.UntilOnAsync("hall", 15), floor.UntilOnAsync("shed", 15));
        await bridge.UntilReadyAsync();
        await floor.CheckBrieflyAsync();

        await floor.ApproveAsync("shed", 25);
        JsonNode refused = (await floor.UntilEndedAsync(1))[0];
        Assert.Equal(("put_back", 15), ((string)refused["state"]!, stubborn.Stick.Channel));
        Assert.Contains("ZIGBEE2MQTT_CONFIG_ADVANCED_CHANNEL", (string)refused["detail"]!);

        // As if an adapter had been killed between its two requests.
        using (BrokerClient other = await BrokerClient.ConnectAsync(broker, "hall/bridge/response/options"))
        {
            await other.PublishAsync(
                "hall/bridge/request/options", """{"options": {"advanced": {"channel": 20}}, "transaction": 1}""");
            await Patience.UntilAsync(() =>
                other.Received("hall/bridge/response/options", "transaction")
                    .Any(answer => $"{answer["transaction"]}" == "1"));
        }

        await floor.ApproveAsync("hall", 20);
        await floor.UntilAsync(_ => bridge.Stick.Router.Announced is [20]);
        first.Terminate();
        broker.Kill();
        await Task.WhenAll(silo.StartAsync(), broker.StartAsync());

        // What the broker kept from before the move must not pass for the bridge's word.
        using (BrokerClient other = await BrokerClient.ConnectAsync(broker))
        {
            const string Stale = """{"network": {"channel": 15}, "config": {"advanced": {"channel": 15}}}""";
            await other.PublishAsync("hall/bridge/info", Stale, retain: true);
            await other.PublishAsync("hall/bridge/state", """{"state": "online"}""", retain: true);
        }

        using RunningProgram second = Adapter();
        Assert.Equal("kept", (string)(await floor.UntilEndedAsync(2))[1]["state"]!);
        Assert.Equal([20], bridge.Stick.Router.Announced);
        Assert.Equal(20, bridge.Stick.Channel);
        Assert.DoesNotContain("\"hall\" is on channel 15", second.Errors);
        await floor.UntilShownOnAsync("hall", 20);
        Assert.Single(await floor.AuditAsync(), entry => entry.Contains("move 2: moving"));
    }
}
