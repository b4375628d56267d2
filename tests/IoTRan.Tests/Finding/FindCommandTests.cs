using System.Text.Json.Nodes;
using IoTRan.Tests.Controls;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.Finding;

[Collection(LiveTests.Name)]
public sealed class FindCommandTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private readonly SiloProcess _silo = shared.Process;

    [Fact]
    public async Task EveryDevice_AndEveryProblem_CanBeFoundByName()
    {
        const string Settings = """ "slots": {"max_power_dbm": 20}, "access": {"channels": 4, "epoch_slots": 10}, """;
        await _silo.PutAsync(SharedSilo.Network("sought", """{"id": "roof", "x": 0, "y": 0, "demand": 2}""", Settings));
        using var feed = new LiveFeed(_silo, "sought");
        feed.Measure("roof", -90, -40, -40, -40);
        const string Heard = """[{"device": "meter", "gain_db": -70}, {"device": "cellar", "gain_db": -150}]""";
        feed.Write($$"""{"station": "roof", "heard": {{Heard}}}""");
        feed.Write("""{"station": "roof", "activity": {"slots": 10, "active": [{"slot": 1, "devices": ["door"]}]}}""");

        JsonNode[] devices = [];
        await UntilAsync(async () =>
        {
            devices = [.. (await _silo.AskAsync("show sought devices"))["devices"]!.AsArray().Select(each => each!)];
            return devices is [_, _, var last] && last["preamble"] is not null;
        });
        await UntilAsync(async () => (await _silo.AskAsync("show sought problems"))["problems"].Texts("detail")
            is [_, "It has 1 of the 2 channels that it wants."]);

        Assert.Equal(["cellar", "meter", "door"], devices.Select(device => (string?)device["device"]));
        Assert.All(devices, device => Assert.Equal("roof", (string?)device["station"]));
        Assert.Equal(3.01, (double)(await _silo.AskAsync("show sought slots"))["devices"]!["meter"]!["margin_db"]!);
        Assert.Contains("problem   device \"cellar\": It needs", (await _silo.RunAsync("status sought")).Output);
        Assert.Contains("device  door  station \"roof\", preamble ", (await _silo.RunAsync("find sought DOO")).Output);
        Assert.Equal(["roof", "door"], (await _silo.AskAsync("find sought oo"))["matches"].Texts("id"));
        Assert.Equal(400, (int)(await _silo.Http.GetAsync("/v1/networks/sought/search")).StatusCode);
        Assert.Equal(404, (int)(await _silo.Http.GetAsync("/v1/networks/sought/devices?station=x")).StatusCode);
    }
}
