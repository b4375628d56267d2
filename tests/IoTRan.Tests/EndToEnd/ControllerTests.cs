using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.EndToEnd;

/// <summary>Measurements in, channels out, through the real programs.</summary>
[Collection(LiveTests.Name)]
public sealed class ControllerTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0, "demand": 2}, {"id": "b", "x": 100, "y": 0, "demand": 2}""";

    private readonly SiloProcess _silo = shared.Process;

    [Theory]
    [InlineData("tuned")]
    [InlineData("paper")]
    public async Task TwoNeighbours_ShareTheFreeChannels_AndLeaveOneThatTurnsBusy(string profile)
    {
        await _silo.ApplyAsync(Network(profile, Pair, $"""  "profile": "{profile}", "stale_after_ms": 120000, """));
        using var feed = new LiveFeed(_silo, profile);
        feed.Measure("a", -99, -99, -90, -90);
        feed.Measure("b", -90, -90, -99, -99);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 2 && feed.ChannelsOf("b").Length == 2);
        await UntilAsync(async () => (bool)(await _silo.GetAsync($"/v1/networks/{profile}/status"))["converged"]!);

        JsonNode plan = await _silo.JsonAsync("show", profile, "channels");
        Assert.Equal(feed.ChannelsOf("a"), plan["channels"]!["a"].Numbers());
        Assert.True((bool)plan["feasible"]!);

        int busy = feed.ChannelsOf("a")[0];
        feed.Measure("a", [.. Enumerable.Range(0, 4).Select(channel => channel == busy ? -40 : channel < 2 ? -99.0 : -90)]);
        await UntilAsync(() => !feed.ChannelsOf("a").Contains(busy));

        // An incumbent that comes late in a diffusion epoch takes the headroom away before it turns the verdict.
        string why = profile == "tuned" ? "busy" : "(busy|without enough measured headroom)";
        Assert.Contains(feed.Decisions, decision => Regex.IsMatch((string)decision["reason"]!, $"channel {busy} {why}"));
        await UntilAsync(async () =>
            (await _silo.JsonAsync("show", profile, "sense"))["busy"]!["a"].Numbers().SequenceEqual([busy]));
        Assert.Empty(feed.ConflictsAmong("a", "b"));
    }

    [Fact]
    public async Task ASensor_MakesAChannelBusy_WhileTheStationsOwnRadioStaysInCharge()
    {
        await _silo.ApplyAsync(Network("sensed", Pair, """ "stale_after_ms": 120000, """));
        using var feed = new LiveFeed(_silo, "sensed");
        feed.Measure("a", -90, -90, -40, -40);
        await UntilAsync(() => feed.ChannelsOf("a") is [0, 1]);

        using RunningProgram sensor = _silo.Iotran("feed", "sensed", "-", "--sensor");
        sensor.WriteLine("""{"station": "a", "demand": 0}""");
        await UntilAsync(async () =>
        {
            sensor.WriteLine("""{"station": "a", "energy": {"first_channel": 1, "dbm": [-20]}}""");
            await Task.Delay(100);
            return feed.ChannelsOf("a") is [0];
        });

        await UntilAsync(() => sensor.Errors.Contains("a sensor reports only energy"));
        Assert.DoesNotContain(feed.Decisions, decision => ((string)decision["reason"]!).Contains("newer agent"));
    }

    [Fact]
    public async Task BadReports_AreEachRefusedWithAReason_AndCounted_WhileTheRestGoOn()
    {
        // The agent drops a measurement that goes stale while it waits for a stream, and the silo then never sees it.
        await _silo.ApplyAsync(Network("refusals", Pair, """ "stale_after_ms": 120000, """));
        using var feed = new LiveFeed(_silo, "refusals");
        feed.Measure("b", -90, -90, -90, -90);
        await UntilAsync(() => feed.ChannelsOf("b").Length == 2);

        feed.Write("""{"station": "nobody", "energy": {"first_channel": 0, "dbm": [-90]}}""");
        feed.Write("""{"station": "a", "energy": {"first_channel": 3, "dbm": [-90, -90]}}""");
        feed.Write("""{"station": "a", "energy": {"first_channel": 0, "dbm": [-90, 200]}}""");
        feed.Write("""{"station": "a", "energy": """);
        feed.Write("""{"station": "a", "want": [1]}""");

        string[] reasons = ["no station \"nobody\"", "channel 4 is out of range", "200 dBm", "not valid JSON", "external"];
        await UntilAsync(() => reasons.All(feed.Program.Errors.Contains));
        await UntilAsync(async () => await _silo.GetAsync("/v1/networks/refusals/status") is var seen
            && (int)seen["refused_reports"]! >= 5 && (int)seen["reporting"]! > 0);
        JsonNode status = await _silo.JsonAsync("status", "refusals");
        Assert.Equal((2, 1, 5), ((int)status["stations"]!, (int)status["reporting"]!, (int)status["refused_reports"]!));
        Assert.Empty(feed.ChannelsOf("a"));
    }

    [Fact]
    public async Task ABadNetwork_IsRefusedWhole_ByTheCommandAndByTheSilo_AndTheRunningOneIsUntouched()
    {
        await _silo.ApplyAsync(Network("kept", Pair));
        string before = (await _silo.JsonAsync("network", "export", "kept")).ToJsonString();
        string bad = Network("kept", """{"id": "a", "x": 0, "y": 0}, {"id": "a", "x": 5}""", """ "radius_m": -1, """);

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => _silo.ApplyAsync(bad));
        using HttpResponseMessage answer =
            await _silo.Http.PostAsync("/v1/networks", new StringContent(bad, null, "application/json"));
        var otherPermits = await Assert.ThrowsAsync<InvalidOperationException>(
            () => _silo.ApplyAsync(Network("kept", Pair, """ "permit_ms": 2000, """)));

        Assert.Equal(400, (int)answer.StatusCode);
        foreach (string faults in new[] { refusal.Message, await answer.Content.ReadAsStringAsync() })
        {
            Assert.All(["radius_m", "duplicate", "stations[1].y"], fault => Assert.Contains(fault, faults));
        }

        Assert.Contains("was fixed at 10000", otherPermits.Message);
        Assert.Equal(before, (await _silo.JsonAsync("network", "export", "kept")).ToJsonString());
    }

    [Fact]
    public async Task StationsAreAddedMovedAndRemoved_WhileTheRestRun()
    {
        const string First = """{"id": "a", "x": 0, "y": 0, "demand": 4}""";
        await _silo.ApplyAsync(Network("growing", First));
        using var feed = new LiveFeed(_silo, "growing");
        feed.Measure("a", -90, -90, -90, -90);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 4);

        await _silo.ApplyAsync(Network("growing", First + """, {"id": "b", "x": 100, "y": 0, "demand": 4}"""));
        feed.Measure("b", -90, -90, -90, -90);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 2 && feed.ChannelsOf("b").Length == 2);
        Assert.Empty(feed.ConflictsAmong("a", "b"));

        JsonNode moved = await _silo.ApplyAsync(Network("growing", First + """, {"id": "b", "x": 900, "y": 0, "demand": 4}"""));
        await UntilAsync(() => feed.ChannelsOf("a").Length == 4 && feed.ChannelsOf("b").Length == 4);
        JsonNode removed = await _silo.ApplyAsync(Network("growing", First));
        await UntilAsync(() => feed.ChannelsOf("b").Length == 0);

        Assert.Equal((1, 1), ((int)moved["moved"]!, (int)removed["removed"]!));
        Assert.Equal(4, feed.ChannelsOf("a").Length);
        await _silo.JsonAsync("network", "delete", "growing");
        await UntilAsync(() => feed.ChannelsOf("a").Length == 0);
    }

    [Fact]
    public async Task ARadioThatReturns_GetsItsCurrentDecisionFirst_WithoutReporting()
    {
        await _silo.ApplyAsync(Network("returning", Pair, """ "stale_after_ms": 600000, """));
        int[] held;
        using (var first = new LiveFeed(_silo, "returning", isKillable: true))
        {
            first.Measure("a", -90, -90, -90, -90);
            await UntilAsync(() => first.ChannelsOf("a").Length == 2);
            held = first.ChannelsOf("a");
        }

        using RunningProgram second = _silo.Iotran("feed", "returning", "-", "--station", "a");
        await UntilAsync(() => second.Lines.Count > 0);

        Assert.Equal(held, JsonNode.Parse(second.Lines[0])!["channels"].Numbers());
    }

    [Fact]
    public async Task ARealNetworksSettings_ShapeTheDecisions()
    {
        // By the radius, these three would all conflict. By the lists, only "a" and "b" do.
        await _silo.ApplyAsync("""
            {"name": "lorawan", "spectrum": {"preset": "EU868"}, "threshold_dbm": -80, "hold_off_ms": 600000, "stations": [
              {"id": "a", "neighbours": ["b"], "demand": 8, "offset_db": 20},
              {"id": "b", "demand": 0},
              {"id": "c", "demand": 8, "threshold_dbm": -50}]}
            """);
        using var feed = new LiveFeed(_silo, "lorawan");
        feed.Measure("a", -120, -95, -95, -120);
        feed.Measure("c", -60, -45, -45, -60);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 2 && feed.ChannelsOf("c").Length == 2);
        Assert.Equal([868_100_000, 867_100_000], feed.LastDecisionOf("a")!["centres_hz"].Numbers());
        Assert.Equal([0, 3], feed.ChannelsOf("c"));

        feed.Measure("a", -120, -120, -120, -120);
        await UntilAsync(async () =>
            (await _silo.GetAsync("/v1/networks/lorawan/stations?verdicts=true"))["stations"]![0]!["free"].Numbers().Length == 4);
        feed.Measure("a", -120, -120, -120, -120, -120);
        await UntilAsync(() => feed.ChannelsOf("a").Length > 2);

        Assert.Equal([0, 3, 4], feed.ChannelsOf("a"));
        await _silo.ApplyAsync((await _silo.JsonAsync("network", "export", "lorawan")).ToJsonString());
    }

    [Fact]
    public async Task AnExternalAllocatorThatWantsEverything_GetsOnlyWhatIsFreeAndPermitted()
    {
        await _silo.ApplyAsync(Network("greedy", Pair, """ "allocation": "external", """));
        using var feed = new LiveFeed(_silo, "greedy");
        feed.Measure("a", -90, -40, -90);
        feed.Measure("b", -90, -40, -90);
        await UntilAsync(
            () => feed.Program.Output.Contains("""{"station":"a","verdicts":{"free":[0,2],"busy":[1],"available":[0,2]"""));

        feed.Write("""{"station": "a", "want": [0, 1, 2, 3]}""");
        feed.Write("""{"station": "b", "want": [0, 1, 2, 3]}""");
        await UntilAsync(() => feed.ChannelsOf("a").Concat(feed.ChannelsOf("b")).Order().SequenceEqual([0, 2]));
        feed.Write("""{"station": "a", "want": []}""");
        await UntilAsync(() => feed.ChannelsOf("b").SequenceEqual([0, 2]));

        Assert.Empty(feed.ConflictsAmong("a", "b"));
    }

    [NodeFact]
    public async Task TheSampleAllocator_ServesRadiosOnAnotherFeed()
    {
        await _silo.ApplyAsync(Network("sample", Pair, """ "allocation": "external", """));
        using var feed = new LiveFeed(_silo, "sample");
        feed.Measure("a", -90, -90, -90, -90);
        feed.Measure("b", -90, -90, -90, -90);

        string sample = Path.Combine(Repository.Root, "samples", "allocator.mjs");
        using var allocator =
            new RunningProgram("node", [sample, "sample", "dotnet", .. RunningProgram.Ours("iotran")], _silo.Grpc);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 2 && feed.ChannelsOf("b").Length == 2);

        Assert.Empty(feed.ConflictsAmong("a", "b"));
    }
}
