using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Long)]
public sealed class LifecycleTests(CommonSilo common) : IClassFixture<CommonSilo>, IDisposable
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}""";

    private readonly SiloProcess _silo = new();

    public void Dispose() => _silo.Dispose();

    [Fact]
    public async Task ARadioStartedFirst_IsServedOnceThereIsANetwork_AndKeepsItsChannelsWhenTheSiloIsKilled()
    {
        using var feed = new LiveFeed(_silo, "lab");
        feed.Write("""{"station": "a", "demand": 3}""");
        feed.Measure("a", -90, -90, -90, -90);
        feed.Measure("b", -90, -90, -90, -90);
        await UntilAsync(() => feed.Program.Errors.Contains("No silo answers"));
        await _silo.StartAsync();
        await UntilAsync(() => feed.Program.Errors.Contains("There is no network"));
        await _silo.ApplyAsync(Network("lab", Pair, """ "permit_ms": 120000, """));
        await UntilAsync(() => feed.ChannelsOf("a").Length == 3 && feed.ChannelsOf("b").Length == 1);
        int[] held = feed.ChannelsOf("a");

        await _silo.StartAsync();
        await UntilAsync(async () => (int)(await _silo.GetAsync("/v1/networks/lab/status"))["channels_held"]! == 4);
        Assert.Equal(held, feed.ChannelsOf("a"));

        feed.Measure("a", -40, -40, -40, -40);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 0);
        Assert.Equal(2, (int)feed.LastDecisionOf("a")!["term"]!);
        Assert.Empty(feed.ConflictsAmong("a", "b"));
    }

    [UnixFact]
    public async Task Sigterm_WithStreamsOpen_EndsTheSiloCleanly_AndTheRadioStopsByItself()
    {
        await _silo.StartAsync();
        await _silo.ApplyAsync(Network("lab", Pair, """ "permit_ms": 3000, """));
        using var feed = new LiveFeed(_silo, "lab");
        feed.Measure("a", -90);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 1);
        using HttpResponseMessage log = await _silo.Http.GetAsync("/dashboard/Trace", HttpCompletionOption.ResponseHeadersRead);

        _silo.Program.Terminate();

        Assert.Equal(0, await _silo.Program.ExitCodeAsync());

        // Orleans tries to move a grain that has calls waiting, and complains that no other silo is there.
        Assert.DoesNotContain(
            _silo.Program.Errors.Split('\n'),
            line => line.Contains("fail:") && !line.Contains("selecting a migration destination"));
        await UntilAsync(() => (string?)feed.LastDecisionOf("a")!["reason"] == "decision expired");
    }

    [Fact]
    public async Task ASecondSiloOnTheSamePorts_SaysSoInOneLine()
    {
        using var second = new RunningProgram("dotnet", RunningProgram.Ours("iotran-silo", common.Process.Options));

        Assert.Equal(1, await second.ExitCodeAsync());
        Assert.Matches(@"\ACannot listen on .*--http-port\.\z", second.Errors);
    }

    [Fact]
    public async Task TheDemo_ScoresBothProfilesBesideBaselinesThatOverlap()
    {
        string[] arguments = ["demo", .. _silo.Options, "--scenario", "grid", "--stations", "25", "--seconds", "12", "--json"];
        using var demo = new RunningProgram("dotnet", RunningProgram.Ours("iotran-silo", arguments));

        Assert.Equal(0, await demo.ExitCodeAsync());
        JsonNode boards = JsonNode.Parse(demo.Output)!;
        Assert.Contains("/dashboard", demo.Errors);
        Assert.InRange((int)boards["uncontrolled"]!["overlaps"]!, 1, int.MaxValue);
        Assert.Equal((0, 0), ((int)boards["uncontrolled"]!["conflicts"]!, (int)boards["local"]!["conflicts"]!));
        foreach (string profile in new[] { "tuned", "paper" })
        {
            Assert.Equal((25, 0), ((int)boards[profile]!["stations"]!, (int)boards[profile]!["conflicts"]!));
            Assert.True((double)boards[profile]!["channels_held"]! > 0);
        }
    }
}
