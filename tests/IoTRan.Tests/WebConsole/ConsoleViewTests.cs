using IoTRan.Tests.LoRaWan;
using IoTRan.Tests.Support;
using Microsoft.Playwright;
using static IoTRan.Tests.WebConsole.SiloInBrowser;

namespace IoTRan.Tests.WebConsole;

/// <summary>The views of networks whose radios are played line by line.</summary>
[Collection(LiveTests.Long)]
public sealed class ConsoleViewTests(SiloInBrowser browser) : IClassFixture<SiloInBrowser>
{
    // Two access points that hear each other well, on one channel. The third has no position, no floor and no radio.
    private const string AccessPoints = "id,x,y,floor\na,0,0,0\nb,10,0,1\nc,,,\n";
    private const string SharedReports = """
        {"station": "a", "using": [64], "airtime": 0.3, "neighbours": [{"station": "b", "dbm": -50}]}
        {"station": "b", "using": [64], "airtime": 0.3, "neighbours": [{"station": "a", "dbm": -50}]}
        {"station": "a", "energy": {"first_channel": 64, "dbm": [-71, -93]}}
        {"station": "b", "energy": {"first_channel": 64, "dbm": [-71, -93]}}
        """;

    private const string Loops = """
        "slots": {"max_power_dbm": 10}, "access": {"channels": 4, "epoch_slots": 10},
        "uplink": {"classes": [{"name": "alarm", "packet_bytes": 100, "a": 40, "b": 0.12}], "server": {"rate_bps": 5e6},
                   "aggregators": [{"id": "calm", "rate_bps": 1e5}, {"id": "swamped", "rate_bps": 1e4}]},
        """;

    private const string LoopReports = """
        {"station": "b", "heard": [{"device": "meter7", "gain_db": -80}, {"device": "cellar", "gain_db": -140}]}
        {"station": "a", "activity": {"slots": 10, "active": [{"slot": 1, "devices": ["door", "window"]}]}}
        {"station": "b", "activity": {"slots": 10, "active": [{"slot": 1, "devices": ["gate"]}]}}
        {"aggregator": "calm", "arrivals": {"alarm": 5}}
        {"aggregator": "swamped", "arrivals": {"alarm": 500}}
        """;

    [BrowserFact]
    public async Task EmptyViews_SayWhatToSend_AndThenProblemsComeFirst_AndAnythingIsFound()
    {
        await browser.Silo.ApplyAsync(Network("page-find", Loops));
        await using ConsolePage tab = await browser.OpenAsync("page-find/overview");
        foreach ((string view, string line) in new[] { ("overview", "energy"), ("slots", "heard"), ("access", "activity") })
        {
            await tab.GoAsync($"page-find/{view}");
            await tab.SeeAsync($"{{\"station\": \"a\", \"{line}\"", "pre");
        }

        using var feed = new LiveFeed(browser.Silo, "page-find");
        feed.Measure("c", [.. Enumerable.Repeat(-30.0, 8)]);
        feed.Write(LoopReports);
        await tab.GoAsync("page-find/overview");
        await tab.SeeAsync("overloadedaggregator swamped", "main > .problems:nth-child(2) tr.tone-bad");
        await tab.SeeAsync("out of reachdevice cellar", "tr.tone-bad");
        await tab.SeeAsync("short of channelsstation c", "tr.tone-bad");
        await tab.GoAsync("page-find/slots");
        await tab.SeeAsync("Devices1have a slot", ".tile");
        await tab.GoAsync("page-find/uplink?station=a");
        await tab.SeeAsync("swamped", "table[aria-label=Nodes] tr.tone-bad:first-child");

        await tab.ChooseAsync("Find", "device meter7 at b", typed: "METER");
        await tab.SeeAsync("1 device,", "h2");
        Assert.Matches(@"^meter7b0-?[\d.]+\sdBm[\d.]+\sdB", await tab.Page.TextContentAsync("tbody tr"));
        await tab.ChooseAsync("Find", "aggregator calm", typed: "calm");
        await tab.SeeAsync("calm", "table[aria-label=Nodes] tbody tr:only-child");
        await tab.ChooseAsync("Find", "station c", typed: "c");
        await tab.SeeAsync("Station c does not have", ".answer");
        await tab.ChooseAsync("Find", "channel 7", typed: "7");
        await tab.SeeAsync("Map", "h1");
        await tab.SeeAsync("Station c does not have channel 7", ".answer");

        await AnotherStationsCurveStartsAfreshAsync(tab);
    }

    [BrowserFact]
    public async Task ASharedNetwork_IsMadeFromASiteList_AndSteered()
    {
        await using ConsolePage tab =
            await ConsolePage.OpenAsync(browser.Chromium, browser.Silo.Http.BaseAddress!, "new");
        await tab.ChooseAsync("Band", "Wi-Fi 5 GHz");
        await tab.ChooseFileAsync("points.csv", AccessPoints);
        await tab.SubmitAsync("Create the network", ("Allowed channels", "64, 68"), ("Name", "page-floor"));
        await tab.SeeAsync("“Allowed channels”: 68 is no channel of wifi-5", "[role=alert]");
        await tab.SubmitAsync("Create the network", ("Allowed channels", "64, 100"));
        await tab.SeeAsync("no position, so spread out: 1", ".legend");
        await tab.SeeAsync("not confirmed by its radio: 2", ".legend");

        await tab.GoAsync("page-floor/controls");
        await tab.SeeAsync("Allowed channels: 64, 100.");
        await tab.ClickAsync("advise");
        await tab.SeeAsync("advise", "#mode");
        await tab.SubmitAsync("Pin channel", ("Station", "b"), ("Channel", "64"));
        await tab.SeeAsync("channel 64 at station \"b\"", "tr");
        using RunningProgram feed = browser.Silo.Iotran("feed", "page-floor", "-");
        feed.WriteLine(SharedReports);
        await tab.SeeAsync("amove from 64 to 100", "tr");

        await SeeThePlannedMoveAsync(tab);

        await tab.GoAsync("page-floor/controls");
        await tab.ClickAsync("live");
        await tab.GoAsync("page-floor/overview");
        await tab.SeeAsync("Changes of channel1", ".tile");
        await tab.SeeAsync("a100", "tr");
        await tab.AssertNoFindingsAsync();
    }

    [BrowserFact]
    public async Task LorawanHealth_IsShownOnceUplinksCome()
    {
        await browser.Silo.ApplyAsync(LiveHealthTests.Network("page-lora"));
        await using ConsolePage tab = await browser.OpenAsync("page-lora/lorawan");
        await tab.Page.SetViewportSizeAsync(375, 700);
        await tab.SeeAsync("No LoRaWAN uplinks have come");

        using RunningProgram feed = browser.Silo.Iotran("feed", "page-lora", ReportCommandTests.Sample);
        await tab.SeeAsync("374 of 406 frames", ".tile");
        await tab.SeeAsync("SF7 would save 96% of its airtime", "li");
        await tab.SeeAsync("00bb000000000002", "tr");
        await tab.SeeChartsAsync();
        await tab.AssertNoFindingsAsync();
    }

    private static async Task AnotherStationsCurveStartsAfreshAsync(ConsolePage tab)
    {
        const string Times = "document.querySelector('.chart[aria-label^=Barring]')?.data?.[0].x";
        await tab.GoAsync("page-find/access?station=a");
        await tab.UntilAsync($"{Times}?.length > 1");
        double lastOfA = await tab.Page.EvaluateAsync<double>($"{Times}.at(-1)");

        await tab.ChooseAsync("Station", "b", typed: "b");
        await tab.SeeAsync("gate", "td");
        await tab.UntilAsync($"last => {Times}[0] > last", lastOfA);
    }

    private static async Task SeeThePlannedMoveAsync(ConsolePage tab)
    {
        await tab.GoAsync("page-floor/map?look=use&channel=100");
        await tab.SeeAsync("planned to move there: 1", ".legend");
        await tab.ChooseAsync("Floor", "1");
        await tab.SeeAsync("planned to move there: 0", ".legend");

        await tab.GoAsync("page-floor/station?station=a&channel=64");
        await tab.SeeAsync("Station a has channel 64", ".answer");
        await tab.SeeAsync("dBmyes", "tr");
        await tab.SeeAsync("100planned", "tr");
        await tab.ClickAsync("Channel above");
        await tab.SeeAsync("5,500 MHz");
        await tab.ClickAsync("Channel below");
        await tab.SeeAsync("5,320 MHz");

        // On a phone, the answer to a tap is in sight.
        await tab.Page.SetViewportSizeAsync(375, 700);
        await tab.Link("100").ClickAsync();
        await tab.SeeAsync("Station a does not have channel 100", ".answer");
        await Assertions.Expect(tab.Page.Locator(".answer b")).ToBeInViewportAsync();
        await tab.AssertNoFindingsAsync();
    }
}
