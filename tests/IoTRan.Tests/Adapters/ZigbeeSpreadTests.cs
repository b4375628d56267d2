using System.Text.Json.Nodes;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Long)]
public sealed class ZigbeeSpreadTests(CommonSilo common) : IClassFixture<CommonSilo>
{
    private const string Password = "k9-Lantern-Moss";

    [ZigbeeFact]
    public async Task ThreeBridgesOnOneChannel_AreFound_SpreadAfterApproval_AndOneThatLosesItsRouterIsPutBack()
    {
        SiloProcess silo = common.Process;
        using var broker = new Mosquitto();
        await broker.RequirePasswordAsync("works", Password);
        await broker.StartAsync();
        const string Login = $"user: works, password: {Password}";
        using ZigbeeBridge first = new(broker, "zigbee2mqtt", 15, Login), second = new(broker, "z2m/hall", 15, Login),
            third = new(broker, "attic", 15, Login);
        ZigbeeBridge[] bridges = [first, second, third];
        Array.ForEach(bridges, bridge => bridge.Stick.Router.Energy = channel => (byte)(channel <= 14 ? 200 : 10));
        await Task.WhenAll(bridges.Select(bridge => bridge.UntilReadyAsync()));

        using RunningProgram adapter = silo.Iotran(
            "zigbee2mqtt", "spread", broker.Url.Replace("//", $"//works:{Password}@"), "--allowed", "11,15,20,25",
            "--scan-minutes", "0.3");
        var floor = new RealNetworks(silo, "spread");
        foreach (ZigbeeBridge bridge in bridges)
        {
            await floor.UntilOnAsync(bridge.BaseTopic, 15);
            await Patience.UntilAsync(async () =>
                (await floor.RunAsync("explain", "--station", bridge.BaseTopic, "--channel", "11"))["age_ms"] != null);
        }

        await floor.CheckBrieflyAsync();
        JsonNode[] advised = await UntilAdvisedAsync(floor, 20, 25);
        Assert.All(advised, move => Assert.True((double)move["expected_loss_after"]! < (double)move["expected_loss"]!));
        Assert.All(bridges, bridge => Assert.Empty(bridge.Stick.Router.Announced));

        ZigbeeBridge BridgeOf(JsonNode move) => bridges.Single(bridge => bridge.BaseTopic == (string)move["station"]!);
        (ZigbeeBridge failing, ZigbeeBridge working) = (BridgeOf(advised[0]), BridgeOf(advised[1]));
        failing.Stick.Router.MissesMoves = true;
        await floor.RunAsync("approve", "--all");
        JsonNode[] ended = await floor.UntilEndedAsync(2);

        JsonNode[] byBridge =
            [.. new[] { failing, working }.Select(bridge => ended.Single(move => BridgeOf(move) == bridge))];
        Assert.Equal(["put_back", "kept"], byBridge.Select(move => (string)move["state"]!));
        Assert.StartsWith("the routers that answer fell from 1 to 0", (string)byBridge[0]["detail"]!);
        Assert.Equal([(int)byBridge[0]["to"]!, 15], failing.Stick.Router.Announced);
        Assert.Equal([(int)byBridge[1]["to"]!], working.Stick.Router.Announced);
        Assert.Equal((15, (int)byBridge[1]["to"]!), (failing.Stick.Channel, working.Stick.Channel));
        Assert.Empty(bridges.Except([failing, working]).Single().Stick.Router.Announced);
        await Task.WhenAll(bridges.Select(bridge => floor.UntilShownOnAsync(bridge.BaseTopic, bridge.Stick.Channel)));

        // One at a time: all the steps of one move come before the next one's first.
        string[] steps =
            [.. (await floor.AuditAsync()).Where(entry => entry.Contains(": move ") && !entry.Contains("approved"))];
        Assert.Equal(9, steps.Length);
        Assert.Single(steps.Zip(steps.Skip(1)), pair => pair.First.Split(':')[1] != pair.Second.Split(':')[1]);
        await Secrets.AssertNowhereAsync(
            [Password, .. Secrets.FormsOf(ZigbeeBridge.NetworkKey)], silo, "spread", "attic",
            adapter.Output, adapter.Errors);
    }

    private static async Task<JsonNode[]> UntilAdvisedAsync(RealNetworks floor, params int[] channels)
    {
        static JsonNode[] Advised(JsonNode list) => [.. list["advised"]!.AsArray().Select(move => move!)];

        return Advised(await floor.UntilAsync(list =>
            (bool)list["settled"]! && Advised(list).Select(move => (int)move["to"]!).Order().SequenceEqual(channels)));
    }
}
