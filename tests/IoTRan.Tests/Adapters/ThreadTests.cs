using System.Text.Json.Nodes;
using IoTRan.Adapters.Hosting;
using IoTRan.Adapters.OpenThread;
using IoTRan.Api.V1;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using IoTRan.Tests.WebConsole;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Name)]
public sealed class ThreadTests(CommonSilo common) : IClassFixture<CommonSilo>
{
    private SiloProcess Silo => common.Process;

    [Fact]
    public async Task ANetworkUnderInterference_IsAdvisedToMove_StaysWithoutAYes_AndMovesInTheWindow()
    {
        using var router = new MockBorderRouter("home", 15, "00AA00BB00CC00DD");
        router.LevelDbm = channel => channel == 25 ? -98 : -55;
        using var twin = new MockBorderRouter("home", 15, "00AA00BB00CC00DD") { LevelDbm = router.LevelDbm };
        using var files = new ScratchFolder();
        var home = new RealNetworks(Silo, "window");
        using RunningProgram adapter = Silo.Iotran("thread", "window", router.Url, twin.Url, "--scan-minutes", "0.05");
        await home.UntilAsync(list =>
            (bool)list["settled"]! && (int?)list["advised"]!.AsArray().FirstOrDefault()?["to"] == 25);
        string recording = Path.Combine(files.Path, "reports.jsonl");
        using RunningProgram recorder = Silo.Iotran("record", "window", "--out", recording);
        await Patience.UntilAsync(() => recorder.Errors.Contains("Recording window"));
        await Patience.UntilAsync(() => adapter.Errors.Contains("is left out, as it is in the same Thread network"));
        await home.CheckBrieflyAsync();
        Assert.DoesNotContain("iotran network apply", adapter.Errors);

        // Neither a block nor the live mode stands in for a yes.
        await home.RunAsync("block", "--channel", "15");
        using RunningProgram live = Silo.Iotran("mode", "window", "live");
        Assert.Equal(1, await live.ExitCodeAsync());
        await home.UntilAsync(list => (bool)list["settled"]! && list["advised"]!.AsArray().Count == 1);
        await home.UntilShownOnAsync("home", 15);
        Assert.Empty(router.Ordered.Concat(twin.Ordered));

        await home.RunAsync("window", "00:00-24:00 UTC");
        JsonNode move = Assert.Single(await home.UntilEndedAsync(1));
        Assert.Equal(("kept", "maintenance window"), ((string)move["state"]!, (string)move["approved_by"]!));
        Assert.Equal([25], router.Ordered.Concat(twin.Ordered));
        Assert.All([router, twin], each => Assert.Equal(MockBorderRouter.NetworkKey, each.Key));
        await home.UntilShownOnAsync("home", 25);

        recorder.Terminate();
        await recorder.ExitCodeAsync();
        string[] keys = [MockBorderRouter.NetworkKey, MockBorderRouter.Pskc];
        await Secrets.AssertNowhereAsync(
            keys.SelectMany(key => Secrets.FormsOf(Convert.FromHexString(key))), Silo, "window", "home",
            adapter.Output, adapter.Errors, await File.ReadAllTextAsync(recording));
    }

    [Fact]
    public async Task AMoveThatRaisesTheLoss_IsPutBack_AndApproveSaysSo()
    {
        using var router = new MockBorderRouter("home", 15) { Loss = channel => channel == 15 ? 0.01 : 0.2 };
        var home = new RealNetworks(Silo, "lossy");
        using RunningProgram adapter = Silo.Iotran("thread", "lossy", $"barn={router.Url}", "--scan-minutes", "0");
        await home.UntilOnAsync("barn", 15);
        await home.CheckBrieflyAsync();
        router.HoldsPending = true;
        await home.ApproveAsync("barn", 20);

        using RunningProgram approve =
            Silo.Iotran("approve", "lossy", "--station", "barn", "--channel", "20", "--wait");
        await Patience.UntilAsync(() => approve.Errors.Contains("\"barn\": moving") && router.Ordered is [20]);
        router.HoldsPending = false;
        router.ApplyPending();

        Assert.Equal(1, await approve.ExitCodeAsync());
        Assert.Contains("put back: its loss rose from 1.0% of 1000 packets to 20.0% of 1000", approve.Output);
        Assert.Equal([20, 15], router.Ordered);
        Assert.Equal(15, router.Channel);
    }

    [Fact]
    public async Task ANetworkThatDoesNotComeBackInTime_IsPutBackOnceItAnswers()
    {
        using var router = new MockBorderRouter("home", 15) { HoldsPending = true };
        var home = new RealNetworks(Silo, "late");
        using RunningProgram adapter =
            Silo.Iotran("thread", "late", router.Url, "--delay-seconds", "1", "--scan-minutes", "0");
        await home.UntilOnAsync("home", 15);
        await home.CheckBrieflyAsync(returnMs: 1000);
        await home.ApproveAsync("home", 20);
        await Patience.UntilAsync(() => router.Ordered is [20]);
        (router.IsDetached, router.HoldsPending) = (true, false);
        router.ApplyPending();

        await home.UntilLastIsAsync("returning");
        router.IsDetached = false;

        Assert.Equal("put_back", (string)(await home.UntilEndedAsync(1))[0]["state"]!);
        Assert.Equal([20, 15], router.Ordered);
    }

    [Fact]
    public async Task AStationsToken_MakesTheMovesOfItsOwnStations_AndApprovesNone()
    {
        using var files = new ScratchFolder();
        string credentials = files.Write("credentials.json", """
            {"credentials": [
              {"name": "ada", "role": "operator", "token": "ada-0123456789abcdef"},
              {"name": "hall", "role": "station", "token": "hall-0123456789abcdef", "network": "floor",
               "stations": ["hall"]}]}
            """);
        using var silo = new SiloProcess { MoreOptions = ["--credentials", credentials] };
        await silo.StartAsync();
        silo.Http.DefaultRequestHeaders.Authorization = new("Bearer", "ada-0123456789abcdef");
        string[] ada = ["--token", "ada-0123456789abcdef"], hall = ["--token", "hall-0123456789abcdef"];
        string file = files.Write("floor.json", """
            {"name": "floor", "spectrum": {"preset": "802.15.4"}, "moves": {"approval": true, "check_ms": 0},
             "stations": [{"id": "hall"}, {"id": "shed"}]}
            """);
        await silo.JsonAsync(["network", "apply", file, .. ada]);
        using MockBorderRouter own = new("hall", 15), other = new("shed", 15);
        using RunningProgram adapter = silo.Iotran(["thread", "floor", own.Url, other.Url, .. hall]);
        var floor = new RealNetworks(silo, "floor");
        await floor.UntilOnAsync("hall", 15);
        await Patience.UntilAsync(() => adapter.Errors.Contains("Could not add \"shed\""));

        string[] move = ["--station", "hall", "--channel", "20"];
        using RunningProgram unentitled = silo.Iotran(["approve", "floor", .. move, .. hall]);
        Assert.Equal(1, await unentitled.ExitCodeAsync());
        await floor.RunAsync("approve", [.. move, .. ada]);

        JsonNode made = Assert.Single(await floor.UntilEndedAsync(1));
        Assert.Equal(("kept", "ada"), ((string)made["state"]!, (string)made["approved_by"]!));
        Assert.Equal("no adapter speaks for it", (string?)(await floor.MovesAsync())["radios"]![1]!["fault"]);
    }

    [Theory]
    [InlineData(15, "it could not begin in time")]
    [InlineData(20, "")]
    public async Task AMoveWhoseTimeHasPassed_IsFinished_ButNotBegun(int channel, string fault)
    {
        using var router = new MockBorderRouter("home", channel);
        using var http = new HttpClient();
        var network = new ThreadNetwork("home", new BorderRouter(http, new Uri(router.Url)), TimeSpan.Zero);
        var step = new MoveStep { Channel = 20, BeginWithinMs = 0 };

        var adapter = new ThreadAdapter([], default, _ => { });
        StepResult result = await StepRunner.RunAsync(step, network, adapter, TimeProvider.System, default);

        Assert.Equal(fault, result.Fault);
        Assert.Empty(router.Ordered);
    }

    [BrowserFact]
    public async Task TheConsole_ShowsAMoveWithItsGain_AndApprovesIt()
    {
        using var router = new MockBorderRouter("<b>home", 15) { LevelDbm = channel => channel == 20 ? -98 : -55 };
        var home = new RealNetworks(Silo, "console-moves");
        using RunningProgram adapter = Silo.Iotran("thread", "console-moves", router.Url);
        await home.UntilAsync(list => (int?)list["advised"]!.AsArray().FirstOrDefault()?["to"] == 20);
        await home.CheckBrieflyAsync();
        await using Chromium chromium = await Chromium.StartAsync();
        await using ConsolePage tab =
            await ConsolePage.OpenAsync(chromium, Silo.Http.BaseAddress!, "networks/console-moves/controls");

        await tab.SeeAsync("<b>home15 → 20", "tr");
        await tab.SeeAsync("% → ", "tr");
        await tab.AssertNoFindingsAsync();
        await tab.ClickAsync("Approve moving <b>home");
        await tab.SeeAsync("kept: the routers that answer went from 3 to 3", "tr");
        await tab.SubmitAsync("Set the window", ("When", "sun 02:00-04:00 Europe/Berlin"));
        await tab.SeeAsync("unasked in sun 02:00-04:00 Europe/Berlin");

        Assert.Equal([20], router.Ordered);
        Assert.DoesNotContain(MockBorderRouter.NetworkKey, await tab.Page.ContentAsync());
    }
}
