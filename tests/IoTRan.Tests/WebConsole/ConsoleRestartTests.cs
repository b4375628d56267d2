using System.Net.Http.Headers;
using IoTRan.Tests.Support;
using Microsoft.Playwright;

namespace IoTRan.Tests.WebConsole;

/// <summary>A page that is left open while its silo stops and starts again, with other credentials.</summary>
[Collection(LiveTests.Long)]
public sealed class ConsoleRestartTests
{
    private const string PagesToken = "the-token-that-the-page-was-opened-with";
    private const string OtherToken = "another-operators-token-for-this-test";

    private readonly (string Name, string? Value)[] _tokens =
        [("IOTRAN_OPERATOR_TOKEN", PagesToken), ("IOTRAN_VIEWER_TOKEN", null)];

    [BrowserFact]
    public async Task APageLeftOpen_SaysWhatHasChanged_AndItsHistoryLasts()
    {
        await using Chromium chromium = await Chromium.StartAsync();
        using var silo = new SiloProcess { Variables = _tokens };
        await silo.StartAsync();
        await using ConsolePage tab = await ConsolePage.OpenAsync(chromium, silo.Http.BaseAddress!, "", PagesToken);
        await tab.SeeAsync("There is no network yet", "h1");
        await MakeHistoryAsync(silo, tab);
        double stoppedUnixMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

        silo.Program.Terminate();
        await silo.Program.ExitCodeAsync();
        await tab.SeeAsync("What you see is stale", "#notice");
        Assert.NotNull(await tab.Page.GetAttributeAsync("main", "inert"));
        (_tokens[0].Value, _tokens[1].Value) = (OtherToken, PagesToken);
        await silo.StartAsync();
        await tab.SeeAsync("you were operator (operator), and are now viewer (view only)", "#notice");

        // With its date, in the browser's time zone.
        await tab.SeeAsync("channel 0 granted", "tr");
        string when = (await tab.Page.TextContentAsync("table[aria-label=Decisions] td"))!;
        Assert.InRange(
            stoppedUnixMs - DateTimeOffset.Parse($"{when} +09:00", null).ToUnixTimeMilliseconds(), 0, 1800e3);
        await tab.GoAsync("lab/overview?span_s=3600");
        await tab.UntilAsync("stopped => document.querySelector('.chart')?.data?.[0].x[0] < stopped", stoppedUnixMs);
        await ReadTheDeletedNetworksTrailAsync(silo, tab);

        _tokens[1].Value = null;
        await silo.StartAsync();
        await tab.SeeAsync("The silo no longer accepts this page's token", "#notice");
    }

    private static async Task<string> DownloadAsync(ConsolePage tab, string link)
    {
        IDownload download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link(link).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    private static async Task MakeHistoryAsync(SiloProcess silo, ConsolePage tab)
    {
        silo.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", PagesToken);
        using var network = new StringContent(SiloInBrowser.Network("lab"), null, "application/json");
        (await silo.Http.PostAsync("/v1/networks", network)).EnsureSuccessStatusCode();
        await tab.SeeAsync("Overview", "h1");

        using RunningProgram feed = silo.Iotran("feed", "lab", "-", "--token", PagesToken);
        await Patience.UntilAsync(async () =>
        {
            feed.WriteLine("""{"station": "a", "energy": {"first_channel": 0, "dbm": [-95, -30]}}""");
            feed.WriteLine("""{"station": "b", "energy": {"first_channel": 0, "dbm": [-30, -95]}}""");
            return (await silo.GetAsync("/v1/networks/lab/events"))["events"]!.AsArray().Count >= 2;
        });
        await tab.SeeChartsAsync();

        await tab.GoAsync("lab/controls");
        Assert.Contains("\n  \"stations\": [", await DownloadAsync(tab, "Download it, with these controls"));
        await tab.GoAsync("lab/events?station=a");
        await tab.SeeAsync("channel 0 granted", "tr");
        string decisions = await DownloadAsync(tab, "Download these decisions");
        Assert.Contains("channel 0 granted", decisions);
        Assert.DoesNotContain("channel 1 granted", decisions);
    }

    private static async Task ReadTheDeletedNetworksTrailAsync(SiloProcess silo, ConsolePage tab)
    {
        silo.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", OtherToken);
        (await silo.Http.DeleteAsync("/v1/networks/lab")).EnsureSuccessStatusCode();
        await tab.SeeAsync("There is no network \"lab\"", "[role=alert]");
        await tab.Page.GotoAsync($"{silo.Http.BaseAddress}new");
        await tab.SeeAsync("There is no network yet", "h1");
        await tab.ChooseAsync("Network", "lab (deleted)");
        await tab.SeeAsync("operatordeleted the network", "tr");

        await tab.Page.GetByLabel("Text contains").FillAsync("DELETED");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeNoAsync("created", "tr");
        Assert.Equal(2, (await DownloadAsync(tab, "Download these changes")).Trim().Split('\n').Length);
    }
}
