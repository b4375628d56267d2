using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli;
using IoTRan.Radio;
using IoTRan.Tests.Api;
using IoTRan.Tests.Formats.Signals;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Support.Patience;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Cli;

[Collection(LiveTests.Name)]
public sealed class FeedSessionTests : IDisposable
{
    private const string SweepRow = "2026-01-02, 03:04:05, 102000000, 104000000, 1000000.00, 1, -20.00, nan";

    private readonly Pipe _input = new();
    private readonly LineLog _output = new();
    private readonly LineLog _error = new();

    public void Dispose()
    {
        _input.Writer.Complete();
        _output.Dispose();
        _error.Dispose();
    }

    [Fact]
    public async Task Feed_BadLinesAmongGoodOnes_AreNamedCountedAndPassedOver()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        Task feed = Start(silo.Address, station: null);
        await TypeAsync("hello", """{"station": "ghost", "demand": 1}""", "{oops", """{"station": "a", "demand": 2}""");
        await UntilAsync(() => _output.Lines.Length == 2 && _error.Lines.Count(line => line.Contains("refused:")) == 3);
        await _input.Writer.CompleteAsync();
        await feed;

        string[] expected =
        [
            """{"station":"a","term":1,"seq":1,"channels":[2],"centres_hz":[102500000],"reason":"granted"}""",
            """{"station":"a","sense":{"bands":[1,0]}}""",
        ];
        Assert.Equal(expected, _output.Lines);
        Assert.Contains("in, line 2: refused: no such station", _error.Lines);
        Assert.Equal([1UL, 3UL], silo.Reports.Where(report => report.HasUnreadable).Select(report => report.Id));
    }

    [Fact]
    public async Task Feed_SharedReportsInOneLine_SendUsingFirst_AndAwaitADecisionThatFollowsARefusal()
    {
        static ConnectResponse? Answer(Report report) => report switch
        {
            { HasAirtime: true } => new() { Refusals = { new Refusal { Station = "a", Code = RefusalCode.BadAirtime } } },
            { AskProgress: true } => FakeSilo.ProgressFor(report, settled: true),
            _ => null,
        };

        await using FakeSilo silo = await new FakeSilo { Answer = Answer }.StartAsync();
        Task feed = Start(silo.Address, station: "a", offsetDb: -1);
        await TypeAsync(
            """{"delivery": {"channel": 2, "sent": 9, "delivered": 8}, "airtime": 7, "using": [2], """
            + """ "neighbours": [{"station": "b", "dbm": -70}]}""");
        await _input.Writer.CompleteAsync();
        await UntilAsync(() => _error.Lines.Length > 0);

        // Longer than a feed with nothing to wait for takes to end.
        await Task.WhenAny(feed, Task.Delay(600));
        silo.Send(FakeSilo.DecideForGood(1, 2));
        await feed;

        Report[] sent = [.. silo.Reports.Where(report => report.Id == 1)];
        Assert.Equal(["Using", "Neighbours", "Airtime", "Delivery"], sent.Select(report => $"{report.ContentCase}"));
        Assert.Equal(-71, sent[1].Neighbours.Stations[0].Dbm);
        Assert.Contains("\"channels\":[2]", Assert.Single(_output.Lines));
    }

    [Fact]
    public async Task Feed_LiveSweepBeforeTheNetworkExists_IsReportedWithoutWaitingForMoreInput()
    {
        await using FakeSilo silo = await new FakeSilo { Welcome = null, Answer = AsAController }.StartAsync();
        _ = Start(silo.Address, "a", offsetDb: -60);
        await TypeAsync(SweepRow);
        await UntilAsync(() => silo.Hellos.Count > 0);
        silo.Send(new ConnectResponse { Welcome = FakeSilo.EightChannels });

        await UntilAsync(() => silo.Reports.Any(report => report.Energy is not null));
        Energy energy = silo.Reports.Single(report => report.Energy is not null).Energy;
        Assert.Equal(2u, energy.FirstChannel);
        Assert.Equal([-80, float.NaN], energy.Dbm);
    }

    [Fact]
    public async Task Feed_SweepsFurtherApartThanStaleness_Warns()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        _ = Start(silo.Address, "a");
        await TypeAsync(SweepRow);
        await UntilAsync(() => silo.Reports.Any(report => report.Energy is not null));
        await TypeAsync(SweepRow.Replace("03:04", "04:04"));

        await UntilAsync(() => _error.Lines.Any(line => line.Contains("stale_after_ms")));
        Assert.Single(_error.Lines, line => line.Contains("sweeps come 3600000 ms apart"));
    }

    [Theory]
    [InlineData(null, "102000000, 104000000", "Add --station")]
    [InlineData("a", "902000000, 904000000", "spans 902 to 904 MHz, and covers none of lab's channels in 100 to 108 MHz")]
    public async Task Feed_SweepThatCannotBeUsed_IsBadInput(string? station, string span, string reason)
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        Task feed = Start(silo.Address, station);
        string row = SweepRow.Replace("102000000, 104000000", span);
        await TypeAsync(row, row);

        Assert.Contains(reason, (await Assert.ThrowsAsync<BadInputException>(() => feed)).Message);
    }

    [Fact]
    public async Task Feed_LiveUplinksAmongReports_AreSentWithoutWaitingForMoreInput()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        Task feed = Start(silo.Address, station: null);
        string topic = $"application/7/device/{Uplinks.Device}/event/up";
        string[] indented = JsonNode.Parse(Uplinks.Event(device: 2, rssi: -90))!.ToString().Split('\n');
        await TypeAsync([$"{topic} {Uplinks.Event()}", """{"station": "a", "demand": 2, "devEui": "x"}""", .. indented]);
        await UntilAsync(() => silo.Reports.Any(report => report.Heard?.Devices.Count == 2));
        await _input.Writer.CompleteAsync();
        await feed;

        Report heard = silo.Reports.Last(report => report.Heard is not null);
        Assert.Equal(Uplinks.Gateway, heard.Station);
        Assert.Equal([-94, -104], heard.Heard.Devices.Select(device => device.GainDb));
        Assert.Contains(silo.Reports, report => report is { Station: "a", Demand: 2 });
        Assert.Equal(
            2, silo.Reports.Where(report => report.Activity is not null).Sum(report => report.Activity.Active[0].Devices.Count));
        Assert.DoesNotContain(_error.Lines, line => line.Contains("refused"));
    }

    [Fact]
    public async Task Feed_OneGatewaysImpossibleRssi_IsRefusedAndTheRestOfTheUplinkSent()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        using var file = new ScratchFile(Uplinks.Event().With(Uplinks.HeardAt(Uplinks.OtherGateway, 120)));

        CommandRun run = await CommandRun.OfAsync("feed", "lab", file.Name, "--server", $"{silo.Address}");

        Assert.Equal(Uplinks.Gateway, Assert.Single(silo.Reports, report => report.Heard is not null).Station);
        Assert.Contains("line 1: refused: field rxInfo[1].rssi: 120 is no RSSI", run.Error);
    }

    [Fact]
    public async Task Feed_FolderOfUplinks_IsSentInTheOrderOfItsTimes()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        using var folder = new ScratchFolder();
        folder.Write("a.json", $"{Uplinks.Event(device: 1)}\n{Uplinks.Event(device: 1, counter: 2, seconds: 50)}");
        folder.Write("b.json", Uplinks.Event(device: 2));

        CommandRun run = await CommandRun.OfAsync("feed", "lab", folder.Path, "--station", "a", "--server", $"{silo.Address}");

        Activity[] windows =
            [.. silo.Reports.Where(report => report.Station == "a").Select(report => report.Activity).OfType<Activity>()];
        Assert.Equal(0, run.ExitCode);
        Assert.Equal([2, 1], windows.SelectMany(window => window.Active).Select(slot => slot.Devices.Count));
        Assert.Equal(51, windows.Sum(window => window.Slots));
    }

    [Fact]
    public async Task Feed_UplinksOfOtherGatewaysOnly_FailsAndNamesTheOption()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        Task feed = Start(silo.Address, station: null);
        await TypeAsync(Uplinks.Event(gateway: "ghost"));
        await UntilAsync(() => _error.Lines.Any(line => line.Contains("no such station")));
        await _input.Writer.CompleteAsync();

        Assert.Contains("--gateway ID=STATION", (await Assert.ThrowsAsync<BadInputException>(() => feed)).Message);
    }

    [Fact]
    public async Task Feed_OnlyProtobuf_SaysWhatToSwitchAndFails()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        await TypeAsync("", "\u000e@\u0001\u0002{\u0005");
        await _input.Writer.CompleteAsync();

        await Assert.ThrowsAsync<BadInputException>(() => Start(silo.Address, station: null));

        Assert.Contains(_error.Lines, line => line.Contains("marshaler=\"json\""));
    }

    [Fact]
    public async Task Feed_OutputClosed_EndsWithoutConfirming()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = AsAController }.StartAsync();
        _output.IsBroken = true;
        await TypeAsync("""{"demand": 2}""");

        await Start(silo.Address, "a");

        Assert.Empty(silo.Confirmations);
        Assert.Contains("Standard output is closed, so the feed ends.", _error.Lines);
    }

    [Fact]
    public async Task Feed_InputEndsWithNoSilo_CouldNotBeDone()
    {
        using var dead = new DeadAddress();
        await TypeAsync(SweepRow);
        await _input.Writer.CompleteAsync();

        var failure = await Assert.ThrowsAsync<ControllerException>(() => Start(dead.Address, "a"));

        Assert.StartsWith("No silo answered", failure.Message);
    }

    [Fact]
    public async Task Pacer_RowsAnHourApart_WaitsUnlessAtFullSpeedOrTimeWentBack()
    {
        using var stop = new CancellationTokenSource();
        var time = new FakeTimeProvider();
        var real = new ReplayPacer(1, time);
        var max = new ReplayPacer(double.PositiveInfinity, time);
        int[] hours = [5, 4, 5];
        bool[] Waits(ReplayPacer pacer) =>
            [.. hours.Select(hour => !pacer.WaitForAsync(TimeSpan.FromHours(hour), stop.Token).IsCompleted)];

        Assert.Equal([false, false, true], Waits(real));
        Assert.Equal([false, false, false], Waits(max));
        Assert.Equal(0, real.AheadMs);
        Assert.Equal(3_600_000, max.AheadMs);
        await stop.CancelAsync();
    }

    private static ConnectResponse? AsAController(Report report) => report switch
    {
        { Station: "ghost" } => new()
        {
            Refusals =
            {
                new Refusal
                {
                    Station = "ghost", ReportId = report.Id, Code = RefusalCode.UnknownStation, Reason = "no such station",
                },
            },
        },
        { AskProgress: true } => FakeSilo.ProgressFor(report, settled: true),
        { HasDemand: true } => new()
        {
            Decisions = { FakeSilo.Decide(1, 2) },
            SensingOrders = { new SensingOrder { Station = "a", Bands = { 1, 0 } } },
        },
        _ => null,
    };

    private Task Start(Uri server, string? station, double offsetDb = 0)
    {
        var settings = new FeedSettings(
            [server], "lab", "in", IsRecording: false, station, offsetDb, double.PositiveInfinity)
        {
            Sweep = new() { OffsetDb = offsetDb },
        };
        return FeedSession.RunAsync(settings, _input.Reader.AsStream(), _output, _error, default).WaitAsync(Limit);
    }

    private async Task TypeAsync(params string[] lines) =>
        await _input.Writer.WriteAsync(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
}
