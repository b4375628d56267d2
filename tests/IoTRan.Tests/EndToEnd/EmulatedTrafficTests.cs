using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Name)]
public sealed class EmulatedTrafficTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private SiloProcess Silo => shared.Process;

    [Fact]
    public async Task EmulatedDevices_AreServedAsTheyWalk()
    {
        JsonNode board = await Silo.JsonAsync(
            "emulate", "--scenario", "factory", "--stations", "25", "--periodic", "75", "--seconds", "9", "--network", "walk");

        Assert.Equal(0, (int)board["conflicts"]!);
        Assert.True((double)board["delivered"]! > 0.5 * (double)board["offered"]!);
        Assert.InRange((double)board["periodic"]!["slots"]!, 3, 14);
    }

    [Fact]
    public async Task EmulatedEventDevices_GetChannelsThatNeighboursReuse()
    {
        JsonNode board = await Silo.JsonAsync(
            "emulate", "--scenario", "factory", "--stations", "2", "--devices", "60", "--periodic", "0", "--demand",
            "12",
            "--seconds", "6", "--network", "reused");

        Assert.Equal((0, true), ((int)board["conflicts"]!, (int)board["overlaps"]! >= 8));
        Assert.True((double)board["delivered"]! > 0.5 * (double)board["offered"]!);
        Assert.Equal("reuse", (string?)(await Silo.JsonAsync("network", "export", "reused"))["sharing"]);
    }

    [Fact]
    public async Task EmulatedAggregators_QueueUnderThePlan()
    {
        JsonNode board =
            await Silo.JsonAsync("emulate", "--stations", "2", "--aggregators", "6", "--seconds", "6", "--network", "queues");

        JsonNode latencies = board["uplink"]!["latency_s"]!;
        Assert.Equal(0, (int)board["uplink"]!["oversubscribed"]!);
        Assert.True((double)latencies["alarm"]! < (double)latencies["bulk"]!);
        Assert.True((double)board["log_utility"]! < 0 && (double)board["delivered"]! > 0.8 * (double)board["offered"]!);
    }
}
