using System.Text;
using IoTRan.Tests.Controls;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.EndToEnd;

/// <summary>What can be read of a network's past, and downloaded.</summary>
[Collection(LiveTests.Name)]
public sealed class HistoryTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private const string Pair = """{"id": "Küche", "x": 0, "y": 0}, {"id": "b", "x": 900, "y": 0}""";
    private const string Time = @"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d";

    private readonly SiloProcess _silo = shared.Process;

    [Fact]
    public async Task Downloads_FollowTheFilter_AndOpenInASpreadsheet()
    {
        await StartWithEventsAsync(_silo, "saved");
        await _silo.AskAsync("mode saved frozen");

        string events = await DownloadAsync("saved", "events.csv?station=K%C3%BCche&text=GRANTED", "saved-events.csv");
        string none = await DownloadAsync("saved", "events.csv?station=&text=nothing", "saved-events.csv");
        string audit = await DownloadAsync("saved", "audit.csv?text=frozen", "saved-audit.csv");
        string file = await DownloadAsync("saved", "network.json", "saved.json");

        const string Header = "\uFEFFtime_utc,station,held,cause,millisecond\n";
        Assert.Matches($@"^{Header}({Time},Küche,1,channel 0 granted[^\n]*,\d+\n)+$", events);
        Assert.Equal(Header, none);
        Assert.Matches($"^\uFEFFtime_utc,who,what,millisecond\n{Time},anonymous,set the mode to frozen,\\d+\n$", audit);
        Assert.Equal((await _silo.RunAsync("network export saved")).Output, file);
        Assert.Empty((await _silo.AskAsync("events saved --text nothing"))["events"]!.AsArray());
        Assert.Equal(400, (int)(await _silo.Http.GetAsync("/v1/networks/saved/events.csv?staton=b")).StatusCode);
        Assert.Equal(404, (int)(await _silo.Http.GetAsync("/v1/networks/never/audit.csv")).StatusCode);
    }

    [Fact]
    public async Task ADeletedNetwork_KeepsItsAuditTrail_ButNotItsEvents()
    {
        await StartWithEventsAsync(_silo, "bygone");

        await _silo.AskAsync("network delete bygone");

        Assert.Contains("bygone", (await _silo.AskAsync("network list"))["deleted"].Texts());
        Assert.Equal("deleted the network", (await _silo.AskAsync("audit bygone"))["changes"].Texts("what")[^1]);
        Assert.Contains("deleted the network", await DownloadAsync("bygone", "audit.csv", "bygone-audit.csv"));
        await _silo.PutAsync(Network("bygone", """{"id": "other", "x": 0, "y": 0}"""));
        Assert.DoesNotContain("bygone", (await _silo.AskAsync("network list"))["deleted"].Texts());
        Assert.Empty((await _silo.AskAsync("events bygone --text granted"))["events"]!.AsArray());
    }

    [UnixFact]
    public async Task EventsAndCurves_OutlastARestart()
    {
        using var silo = new SiloProcess();
        await StartWarmAsync(silo, "warm-up");
        await StartWithEventsAsync(silo, "lasting");
        async Task<string[]> ReadAsync(string route, string list) =>
            [.. (await silo.GetAsync($"/v1/networks/lasting/{route}"))[list]!.AsArray().Select(each => $"{each}")];

        await UntilAsync(async () => (await ReadAsync("history", "samples")).Length > 0);
        string[] events = await ReadAsync("events", "events");
        string[] samples = await ReadAsync("history", "samples");
        silo.Program.Terminate();
        await silo.Program.ExitCodeAsync();
        await silo.StartAsync();

        await UntilAsync(async () => !events.Except(await ReadAsync("events", "events")).Any());
        Assert.Equal(samples, (await ReadAsync("history", "samples")).Take(samples.Length));
    }

    private static async Task StartWithEventsAsync(SiloProcess silo, string network)
    {
        await silo.PutAsync(Network(network, Pair));
        using var feed = new LiveFeed(silo, network);
        feed.Measure("Küche", -90);
        feed.Measure("b", -90);
        await UntilAsync(async () =>
            (await silo.AskAsync($"events {network}"))["events"].Texts("station").Distinct().Count() == 2);
    }

    private async Task<string> DownloadAsync(string network, string route, string name)
    {
        using HttpResponseMessage answer = await _silo.Http.GetAsync($"/v1/networks/{network}/{route}");
        Assert.Equal(name, answer.Content.Headers.ContentDisposition?.FileName);
        return Encoding.UTF8.GetString(await answer.Content.ReadAsByteArrayAsync());
    }
}
