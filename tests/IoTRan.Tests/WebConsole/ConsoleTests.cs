using System.Net;
using System.Text.Json.Nodes;
using IoTRan.Tests.Controls;
using IoTRan.Tests.Support;
using Microsoft.Playwright;
using static IoTRan.Tests.Support.Patience;
using static IoTRan.Tests.WebConsole.DemoInBrowser;

namespace IoTRan.Tests.WebConsole;

[Collection(LiveTests.Long)]
public sealed partial class ConsoleTests(DemoInBrowser demo) : IClassFixture<DemoInBrowser>
{
    [BrowserFact]
    public async Task EachView_ShowsLiveData_Accessibly_InBothThemesAndOnAPhone()
    {
        string script = Uri.EscapeDataString(Script);
        (string Route, string Within, string Text)[] views =
        [
            ("demo-tuned/overview", "table", "uncontrolled"),
            ($"demo-tuned/map?station={script}", ".answer", $"Station {Script} "),
            ($"demo-paper/station?station={script}", "table", "granted"),
            ("demo-paper/slots", ".legend", "dual bound"),
            ($"demo-tuned/access?station={script}", ".legend", "at random"),
            ("demo-tuned/uplink", "table", "the server"),
            ("demo-tuned/events", "table", Script),
            ("demo-tuned/controls", "section", "Every plan is sent."),
        ];
        ConsolePage wide = await demo.OpenAsync();
        ConsolePage phone = await demo.OpenAsync();
        await phone.Page.SetViewportSizeAsync(375, 700);
        await phone.ClickAsync("Dark theme");

        await Task.WhenAll(new[] { wide, phone }.Select(async tab =>
        {
            foreach ((string route, string within, string text) in views)
            {
                await tab.GoAsync(route);
                await tab.SeeAsync(text, within);
                await tab.SeeChartsAsync();
                Assert.Empty(await tab.FindingsAsync(tab == phone ? "color-contrast" : null));
            }

            Assert.Empty(tab.Faults);
        }));

        Assert.Equal("dark", await phone.Page.GetAttributeAsync("html", "data-theme"));
        await phone.Page.CloseAsync();
        await wide.Page.CloseAsync();
    }

    [BrowserFact]
    public async Task TheDashboard_DrawsEveryProtocolsConvergence_BesideItsOwnOverview()
    {
        ConsolePage tab = await demo.OpenAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Orleans dashboard" }).ClickAsync();
        await tab.SeeAsync("Cluster Profiling");

        IFrameLocator panel = tab.Page.FrameLocator("iframe[title=Convergence]");
        await panel.Locator("tr", new() { HasText = "demo-paper" }).WaitForAsync();
        await UntilAsync(async () => await panel.Locator(".legend:not(:empty)").CountAsync() == 6);
        await tab.Page.CloseAsync();
    }

    [BrowserFact]
    public async Task EachControl_HasItsEffect_AndIsAudited()
    {
        ConsolePage tab = await demo.OpenAsync();
        await tab.GoAsync("demo-tuned/controls");
        string periodic = (string)(await FirstAsync("slots", plan => plan["bound_devices"]!.AsArray().FirstOrDefault()))!;
        string device =
            (string)(await FirstAsync("access?station=north", plan => plan["devices"]!.AsObject().FirstOrDefault().Key))!;

        await tab.SubmitAsync("Pin channel", ("Station", Formula), ("Channel", "2"));
        await UntilAsync(async () => await demo.ChannelsOfAsync(Formula) is [2]);
        await tab.SubmitAsync("Pin channel", ("Station", Script), ("Channel", "2"));
        await tab.SeeAsync("pinned at the conflicting station", "#toast");
        await tab.SubmitAsync("Block", ("Channel", "2"));
        await tab.SeeAsync("waiting: an operator has blocked it", "table");
        await tab.SubmitAsync("Pin slot", ("Device", periodic), ("Slot", "11"));
        await UntilAsync(async () => (int)(await demo.GetAsync("slots"))["slots"]! == 12);
        await tab.SubmitAsync("Pin preamble", ("Station", "north"), ("Device", device), ("Preamble", "7"));
        await UntilAsync(async () => (int?)(await demo.GetAsync("access?station=north"))["devices"]![device] == 7);
        await tab.SubmitAsync("Drain", ("Station", "north"));
        await UntilAsync(async () => await demo.ChannelsOfAsync("north") is []);

        await tab.ClickAsync("advise");
        await tab.SeeAsync("advise", "#mode");
        await tab.ClickAsync("Lift drain: north");
        await tab.SeeAsync("Channelsnorthgain", "tr");
        Assert.Empty(await demo.ChannelsOfAsync("north"));
        await tab.ClickAsync("frozen");
        await tab.SeeAsync("frozen", "#mode");
        await tab.ClickAsync("live");
        await UntilAsync(async () => await demo.ChannelsOfAsync("north") is [_]);

        using var files = new ScratchFolder();
        JsonNode network = JsonNode.Parse(await demo.Http.GetStringAsync("/v1/networks/demo-tuned"))!;
        network["controls"] = new JsonObject();
        await tab.SubmitAsync("Show the difference", ("Edited file", files.Write("edited.json", network.ToJsonString())));
        await tab.SeeAsync("unblocked channel 2 in the whole network", "pre");
        Assert.Single((await demo.GetAsync("controls"))["blocks"]!.AsArray());
        await tab.ClickAsync("Apply these changes");
        await tab.SeeAsync("Nothing is blocked, pinned or drained.");

        await tab.GoAsync("demo-tuned/events");
        await tab.SeeAsync($"operatorpinned channel 2 at station \"{Formula}\"", "tr");
        await tab.SeeAsync("channel 2 blocked by an operator", "tr");
        Assert.Empty(tab.Faults);
        await tab.Page.CloseAsync();
    }

    [BrowserFact]
    public async Task OnTheMap_AClickChoosesAStation_AddsAnIncumbent_OrSilencesARadio()
    {
        ConsolePage tab = await demo.OpenAsync();
        await tab.GoAsync("demo-tuned/map");
        await tab.SeeAsync("holds it", ".legend");

        // "north" is at the top in the middle. The map is zoomed and put back first, which must leave it there.
        ILocator map = tab.Page.Locator("canvas.map");
        var north = new LocatorClickOptions { Position = new() { X = ((await map.BoundingBoxAsync())!.Width / 2) + 22, Y = 30 } };
        await tab.ClickAsync("Zoom in");
        await map.ClickAsync(north);
        Assert.DoesNotContain("station=", tab.Page.Url);
        await tab.ClickAsync("Fit");
        await map.ClickAsync(north);
        await tab.SeeAsync("Station north ", ".answer");
        int channel = await ShowHeldChannelAsync(tab, "north");

        await tab.Page.GetByLabel("A click").SelectOptionAsync("incumbent");
        await map.ClickAsync(north);
        await tab.SeeAsync($"Station north does not have channel {channel}: it is busy", ".answer");
        await tab.Page.GetByLabel("A click").SelectOptionAsync("silence");
        await map.ClickAsync(north);
        await tab.SeeAsync("1 silent", "#state");

        await tab.ClickAsync("Undo all");
        await UntilAsync(async () => await demo.ChannelsOfAsync("north") is [_]);
        Assert.Empty(tab.Faults);
        await tab.Page.CloseAsync();
    }

    [BrowserFact]
    public async Task AViewer_SeesTheNetwork_AndCanChangeNothing()
    {
        ConsolePage tab = await demo.OpenAsync(ViewerToken);
        await tab.GoAsync("demo-tuned/controls");
        await tab.SeeAsync("Every plan is sent.");

        Assert.Equal(0, await tab.Page.Locator("main button:enabled").CountAsync());
        foreach (string route in new[] { "networks/demo-tuned/controls", "site-lists", "demo/undo" })
        {
            int status = await tab.Page.EvaluateAsync<int>(
                "route => fetch(`/v1/${route}`, { method: 'POST', body: '{}' }).then(response => response.status)", route);
            Assert.Equal((int)HttpStatusCode.Forbidden, status);
        }

        await tab.Page.CloseAsync();
    }

    [BrowserFact]
    public async Task ANewUser_UploadsSiteLists_SteersASharedNetwork_AndIsToldWhenTheSiloIsGone()
    {
        using var silo = new SiloProcess();
        using var files = new ScratchFolder();
        await silo.StartAsync();
        ConsolePage tab = await ConsolePage.OpenAsync(demo.Chromium, silo.Http.BaseAddress!);
        await tab.SeeAsync("There is no network yet", "h1");

        await tab.SubmitAsync(
            "Create the network", ("Name", "town"), ("Site list", files.Write("bad.csv", "id,x,y\na,1,north\n")));
        await tab.SeeAsync("bad.csv, line 2", "[role=alert]");
        Assert.Empty(await tab.FindingsAsync());
        await tab.SubmitAsync(
            "Create the network", ("Site list", files.Write("sites.csv", "id;lat;lon\na;47,37;8,54\nb;47,38;8,55\n")));
        await tab.SeeAsync("unknown: 2", ".legend");
        await tab.SeeAsync("No reports", "#state");
        Assert.Equal(["a", "b"], (await silo.GetAsync("/v1/networks/town"))["stations"].Texts("id"));

        await MakeAndSteerASharedNetworkAsync(silo, tab);
        await WatchLorawanHealthAsync(silo, tab);

        silo.Program.Kill();
        await tab.SeeAsync("The silo does not answer. What you see is stale", "#notice");
        Assert.Empty(tab.Faults);
        await tab.Page.CloseAsync();
    }

    // A station can change its channel at any time, for a quieter one or after a stall, so the map must follow it.
    private async Task<int> ShowHeldChannelAsync(ConsolePage tab, string station)
    {
        int shown = -1;
        await UntilAsync(async () =>
        {
            if (await demo.ChannelsOfAsync(station) is [int held] && held != shown)
            {
                shown = held;
                await tab.GoAsync($"demo-tuned/map?station={station}&channel={held}");
            }

            string answer = await tab.Page.InnerTextAsync(".answer");
            return answer.StartsWith($"Station {station} has channel {shown}:", StringComparison.Ordinal);
        });
        return shown;
    }

    private async Task<JsonNode> FirstAsync(string route, Func<JsonNode, JsonNode?> pick)
    {
        JsonNode? found = null;
        await UntilAsync(async () => (found = pick(await demo.GetAsync(route))) is not null);
        return found!;
    }
}
