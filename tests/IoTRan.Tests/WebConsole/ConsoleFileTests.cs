using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using static IoTRan.Tests.WebConsole.SiloInBrowser;

namespace IoTRan.Tests.WebConsole;

/// <summary>The page reads files as the command does, and applies exactly what it has shown.</summary>
[Collection(LiveTests.Long)]
public sealed class ConsoleFileTests(SiloInBrowser browser) : IClassFixture<SiloInBrowser>
{
    [BrowserFact]
    public async Task Apply_AfterAnotherOperatorsChange_DoesNothing_AndShowsWhatItWouldUndo()
    {
        await browser.Silo.ApplyAsync(Network("page-race"));
        await using ConsolePage tab = await browser.OpenAsync("page-race/controls");
        await tab.ChooseFileAsync("mine.json", Network("page-race", """ "radius_m": 150, "controls": {}, """));
        await tab.SeeAsync("mine.json would make 1 change");

        await browser.ChangeAsync("page-race", new { block = new { channel = 4 } });
        await browser.ChangeAsync("page-race", new { mode = "frozen" });
        await tab.ClickAsync("Apply mine.json");

        await tab.SeeAsync("Nothing was applied", "[role=alert]");
        await tab.SeeAsync("unblocked channel 4 in the whole network", "tr.tone-bad");
        await tab.SeeAsync("mode: frozen -> live", "tr.tone-bad");
        Assert.Equal([4], await browser.BlockedInAsync("page-race"));
        Assert.Equal(200, (double)(await browser.Silo.GetAsync("/v1/networks/page-race"))["radius_m"]!);
        await tab.AssertNoFindingsAsync();

        await tab.ClickAsync("Apply mine.json");
        await tab.SeeAsync("Applied mine.json", ".mud-snackbar");
        Assert.Empty(await browser.BlockedInAsync("page-race"));
    }

    [BrowserFact]
    public async Task ALongPreview_HasItsDangerousChangesFirst_AndASecondFileReplacesIt()
    {
        await browser.Silo.ApplyAsync(Network("page-long", """ "controls": {"blocks": [{"channel": 1}]}, """));
        await using ConsolePage tab = await browser.OpenAsync("page-long/controls");
        JsonNode grown = JsonNode.Parse(Network("page-long", """ "controls": {}, """))!;
        grown["stations"]!.AsArray().RemoveAt(2);
        for (int added = 0; added < 208; added++)
        {
            grown["stations"]!.AsArray().Add(
                new JsonObject { ["id"] = $"n{added}", ["x"] = 1000 * added, ["y"] = 5000 });
        }

        await tab.ChooseFileAsync("first.json", grown.ToJsonString());
        await tab.SeeAsync("first.json would make 210 changes, 2 of them dangerous");
        IReadOnlyList<string> rows =
            await tab.Page.Locator("table[aria-label=Changes] tbody tr").AllTextContentsAsync();
        Assert.Contains(rows.Take(2), row => row.Contains("station \"c\" removed"));
        Assert.Contains(rows.Take(2), row => row.Contains("unblocked channel 1"));

        // As people write and pack them.
        string commented = Network("page-long", "// Nearer.\n\"radius_m\": 120,").Replace("}]}", "},],}");
        using var packed = new MemoryStream();
        await using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(commented));
        }

        await tab.ChooseFileAsync("second.json.gz", packed.ToArray());
        await tab.ClickAsync("Apply second.json.gz");
        await tab.SeeAsync("Applied second.json.gz", ".mud-snackbar");
        JsonNode applied = await browser.Silo.GetAsync("/v1/networks/page-long");
        Assert.Equal((120, 3), ((double)applied["radius_m"]!, applied["stations"]!.AsArray().Count));

        await tab.ChooseFileAsync("typo.json", Network("page-long", """ "controls": {"blocks": [{"channel": 3, "staton": "a"}]}, """));
        await tab.SeeAsync("typo.json, line 1", "[role=alert]");
        await tab.SeeAsync("staton", "[role=alert]");
        Assert.Equal(0, await tab.Page.Locator("button", new() { HasText = "Apply" }).CountAsync());
    }

    [BrowserFact]
    public async Task ASiteListsFault_NamesAFieldOfThePage_ThatMendsIt()
    {
        await browser.Silo.ApplyAsync(Network("page-taken"));
        await using ConsolePage tab =
            await ConsolePage.OpenAsync(browser.Chromium, browser.Silo.Http.BaseAddress!, "new");
        using var files = new ScratchFolder();
        await tab.ChooseFileAsync(files.Write("sites.csv", "id,x,y\na,8.5,east\n"));
        await tab.SubmitAsync("Create the network", ("Name", "page-taken"));
        await tab.SeeAsync("sites.csv, line 2", "[role=alert]");

        string mended = files.Write("sites.csv", "id,x,y\na,8.5412,47.3712\nb,8.5533,47.3834\nc,north,47.3\n");
        File.SetLastWriteTimeUtc(mended, DateTime.UtcNow.AddMinutes(1));
        await tab.SubmitAsync("Create the network");
        await tab.SeeAsync("sites.csv has changed since it was chosen", "[role=alert]");
        await tab.ChooseFileAsync(mended);
        await tab.SubmitAsync("Create the network");
        await tab.SeeAsync("sites.csv, line 4", "[role=alert]");
        await tab.SeeAsync("tick “Skip bad rows”", "[role=alert]");
        await tab.Page.GetByLabel("Skip bad rows").CheckAsync();
        await tab.SubmitAsync("Create the network");
        await tab.SeeAsync("Set “Units” to degrees", "[role=alert]");
        Assert.DoesNotContain("--", await tab.Page.InnerTextAsync("form"));
        await tab.SubmitAsync("Create the network", ("Units", "degrees"));
        await tab.SeeAsync("There is a network page-taken already", "[role=alert]");
        await tab.AssertNoFindingsAsync();
        await tab.SubmitAsync("Create the network", ("Name", "page-town"));

        await tab.SeeAsync("unknown: 2", ".legend");
        await tab.SeeAsync("No reports", "#state");
        Assert.Equal(
            47.3834, (double)(await browser.Silo.GetAsync("/v1/networks/page-town"))["stations"]![1]!["latitude"]!);
    }
}
