using System.Globalization;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli;
using IoTRan.Tests.Controls;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using static IoTRan.Tests.LiveSharing.Floors;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.LiveSharing;

/// <summary>What an operator does to a shared network, and sees of it.</summary>
[Collection(LiveTests.Name)]
public sealed class SharedControlTests(CommonSilo fixture) : IClassFixture<CommonSilo>
{
    private readonly SiloProcess _silo = fixture.Process;

    [Fact]
    public async Task BlocksPinsAndDrains_GoByTheStandardsNumbers_AndOverruleTheLeastStay()
    {
        await _silo.PutAsync(Network("ruled", "a"));
        await using var feed = new SharedFeed("ruled", _silo.Grpc);
        await feed.WriteAsync(Using("a", 15), Measured("a", hears: "", loud: 20));
        await feed.UntilPlanIsAsync("a 15");
        async Task OrderAsync(string command, string decision)
        {
            await _silo.AskAsync(command);
            await feed.UntilPlanIsAsync(decision);
        }

        await _silo.ConvergedAsync("ruled");
        await OrderAsync("block ruled --channel 15", "a 25");
        int[] asked = [12, 15, 20, 25];
        string[] causes = await Task.WhenAll(asked.Select(channel => _silo.CauseAsync("ruled", "a", channel)));
        await _silo.AskAsync("unblock ruled --channel 15");
        await OrderAsync("pin ruled --station a --channel 15", "a 15");
        await OrderAsync("drain ruled --station a", "a");
        await OrderAsync("undrain ruled --station a", "a 15");

        Assert.Equal(["not_allowed", "blocked", "not_chosen", "held"], causes);
        Assert.Equal(["a 15", "a 25", "a 15", "a", "a 15"], feed.Decisions);
        await UntilAsync(async () => (await _silo.AskAsync("events ruled"))["events"].Texts("reason").Length == 4);
    }

    [Fact]
    public async Task WhileFrozen_EvenAMoveOffAChannelThatIsNotAllowed_IsOnlyAdvised()
    {
        await _silo.PutAsync(Network("frozen", "a", more: """ "controls": {"mode": "frozen"}, """));
        await using var feed = new SharedFeed("frozen", _silo.Grpc);
        await feed.SettleAsync(Using("a", 12), Measured("a", hears: "", loud: [15, 20]));

        await UntilAsync(async () => (string?)(await _silo.AskAsync("status frozen"))["state"] == "held_back");
        JsonNode status = await _silo.AskAsync("status frozen");
        JsonNode advice = await _silo.AskAsync("advice frozen");
        string[] metrics = (await _silo.Http.GetStringAsync("/metrics")).Split('\n');
        double Gauge(string name)
        {
            string series = metrics.Single(line => line.Split('{')[0] == name && line.Contains("network=\"frozen\""));
            return double.Parse(series.Split(' ')[1], CultureInfo.InvariantCulture);
        }

        Assert.Equal(["a 12"], feed.Decisions);
        Assert.False((bool)status["converged"]!);
        Assert.Equal("""[{"station":"a","gain":[25],"lose":[12]}]""", advice["channels"]!.ToJsonString());
        Assert.Equal("frozen", await _silo.CauseAsync("frozen", "a", 25));
        Assert.Equal((1, 1), ((int)status["moves_planned"]!, Gauge("iotran_moves_planned")));
        Assert.Equal((double)status["expected_loss"]!, Gauge("iotran_expected_lost_airtime") / Gauge("iotran_airtime"), 3);
        await _silo.AskAsync("mode frozen live");
        await feed.UntilPlanIsAsync("a 25");
    }

    [Fact]
    public async Task InAdviseMode_AStationWithNoChannelSettlesWithout_AndGetsOneOnceLive()
    {
        await _silo.PutAsync(Network("advised", "a", waitMs: 0, more: """ "controls": {"mode": "advise"}, """));
        await using var feed = new SharedFeed("advised", _silo.Grpc);
        await feed.SettleAsync(Measured("a", hears: "", loud: [15, 20]));

        JsonNode advice = await _silo.AskAsync("advice advised");

        Assert.Empty(feed.Decisions);
        Assert.Equal(["a"], await _silo.PlanAsync("advised"));
        Assert.Equal("""[{"station":"a","gain":[25],"lose":[]}]""", advice["channels"]!.ToJsonString());
        Assert.Equal("advise", await _silo.CauseAsync("advised", "a", 25));
        await _silo.AskAsync("mode advised live");
        await feed.UntilPlanIsAsync("a 25");
    }

    [Fact]
    public async Task ARecording_StartsWithAllThatStillCounts_SoItsReplayMakesTheAdvisedMove()
    {
        await _silo.PutAsync(Network("recorded", "a", more: """ "controls": {"mode": "advise"}, """));
        await _silo.PutAsync(Network("replayed", "a"));
        await using var feed = new SharedFeed("recorded", _silo.Grpc);
        await feed.WriteAsync(Using("a", 15), Measured("a", hears: "", loud: [15, 20]));
        await feed.UntilPlanIsAsync("a 15");

        using var connection = new OperatorConnection([_silo.Grpc]);
        using var recording = new LineLog();
        using var stop = new CancellationTokenSource();
        var recorder = new Recorder(connection, "recorded", TextWriter.Null);
        await recorder.StartAsync(default);
        Task copying = recorder.RunAsync(recording, Limit, stop.Token);
        await UntilAsync(() => recording.Lines.Any(line => line.Contains("energy")));
        await stop.CancelAsync();
        await using var replay = new SharedFeed("replayed", _silo.Grpc);
        await Task.WhenAll(copying, replay.WriteAsync(recording.Lines), replay.UntilPlanIsAsync("a 25"));

        Assert.Contains("\"using\":[15]", recording.Lines[0]);
        Assert.Empty(replay.Errors);
    }
}
