using System.Net;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using Microsoft.Playwright;
using static IoTRan.Tests.Support.Patience;
using static IoTRan.Tests.WebConsole.DemoInBrowser;

namespace IoTRan.Tests.WebConsole;

[Collection(LiveTests.Long)]
public sealed class DemoConsoleTests(DemoInBrowser demo) : IClassFixture<DemoInBrowser>
{
    // Of any two curves of a chart, the later is thinner and has gaps of its own, so neither can hide the other.
    private const string CurvesDiffer = """
        [...document.querySelectorAll(".chart:not([hidden])")].every(({ data }) => data.every(({ line }, place) =>
          data.slice(0, place).every(under => under.line.width > line.width && under.line.dash !== line.dash)))
        """;

    [BrowserFact]
    public async Task EachView_ShowsLiveData_Accessibly_InBothThemesAndOnAPhone()
    {
        string script = Uri.EscapeDataString(Script);
        (string Route, string Within, string Text)[] views =
        [
            ("demo-tuned/overview", "table", "uncontrolled"),
            ($"demo-tuned/map?station={script}", ".answer", $"Station {Script} "),
            ($"demo-paper/station?station={script}", "table", "granted"),
            ("demo-tuned/devices", "table", "dBm"),
            ("demo-paper/slots", ".chart", "dual bound"),
            ($"demo-tuned/access?station={script}", ".chart", "at random"),
            ("demo-tuned/uplink", "table", "the server"),
            ($"demo-tuned/events?station={script}", "table", Script),
            ("demo-tuned/controls", "p", "Every plan is sent."),
        ];
        await using ConsolePage wide = await demo.OpenAsync();
        await using ConsolePage phone = await demo.OpenAsync();
        await phone.Page.SetViewportSizeAsync(375, 700);
        await phone.ClickAsync("Light or dark theme");
        await phone.Page.Locator("html[data-theme=dark]").WaitForAsync();

        await Task.WhenAll(new[] { wide, phone }.Select(async tab =>
        {
            foreach ((string route, string within, string text) in views)
            {
                await tab.GoAsync(route);
                await tab.SeeAsync(text, within);
                await tab.SeeChartsAsync();
                Assert.True(await tab.Page.EvaluateAsync<bool>(CurvesDiffer), route);
                await tab.AssertNoFindingsAsync(tab == phone ? "color-contrast" : null);
            }
        }));

        // It has no traffic of its own, and so nothing to report.
        Assert.False((bool)(await demo.GetAsync("uplink"))["server"]!["silent"]!);
    }

    [BrowserFact]
    public async Task TheDashboard_DrawsEveryProtocolsConvergence_AndLeavesTheConsolesThemeAlone()
    {
        await using ConsolePage tab = await demo.OpenAsync();
        await tab.Link("Orleans dashboard").ClickAsync();
        await tab.SeeAsync("Cluster Profiling");

        IFrameLocator panel = tab.Page.FrameLocator("iframe[title=Convergence]");
        await panel.Locator("html[data-theme=dark] tr", new() { HasText = "demo-paper" }).WaitForAsync();
        await UntilAsync(async () => await panel.Locator(".chart:has(.trace)").CountAsync() == 6);

        await panel.GetByRole(AriaRole.Link, new() { Name = "IoTRan's console" }).ClickAsync();
        await tab.SeeAsync("Stations reporting", ".tile");
        Assert.Equal("light", await tab.Page.GetAttributeAsync("html", "data-theme"));
    }

    [BrowserFact]
    public async Task EachControl_HasItsEffect_AndIsAudited()
    {
        await using ConsolePage tab = await demo.OpenAsync();
        await tab.GoAsync("demo-tuned/controls");
        string periodic =
            (string)(await FirstAsync("slots", plan => plan["bound_devices"]!.AsArray().FirstOrDefault()))!;
        string device =
            (string)(
                await FirstAsync("access?station=north", plan => plan["devices"]!.AsObject().FirstOrDefault().Key))!;

        await tab.SubmitAsync("Pin channel", ("Station", Formula), ("Channel", "2"));
        await UntilAsync(async () => await demo.ChannelsOfAsync(Formula) is [2]);
        await tab.SubmitAsync("Pin channel", ("Station", Script), ("Channel", "2"));
        await tab.SeeAsync("pinned at the conflicting station", ".mud-snackbar");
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
        await tab.ClickAsync("live");
        await UntilAsync(async () => await demo.ChannelsOfAsync("north") is [_]);

        JsonNode network = JsonNode.Parse(await demo.Http.GetStringAsync("/v1/networks/demo-tuned/network.json"))!;
        network["controls"] = new JsonObject();
        await tab.ChooseFileAsync("edited.json", network.ToJsonString());
        await tab.ClickAsync("Apply edited.json");
        await tab.SeeAsync("Nothing is blocked, pinned or drained.");

        await tab.GoAsync("demo-tuned/events?text=channel%202");
        await tab.SeeAsync($"operatorpinned channel 2 at station \"{Formula}\"", "tr");
        await tab.GoAsync("demo-tuned/events?text=blocked");
        await tab.SeeAsync("channel 2 blocked by an operator", "tr");
    }

    [BrowserFact]
    public async Task OnAPhone_ATapOnTheMapChoosesAStation_WhoseAnswerIsInSight()
    {
        await using ConsolePage tab = await demo.OpenAsync();
        await tab.Page.SetViewportSizeAsync(375, 700);
        await tab.GoAsync("demo-tuned/map");
        await tab.SeeAsync("holds it", ".legend");

        // "north" is at the top in the middle. The map is zoomed and put back first, which must leave it there.
        ILocator map = tab.Page.Locator("canvas.map");
        await tab.ClickAsync("Zoom in");
        await tab.ClickAsync("Fit");
        await map.ClickAsync(
            new() { Position = new() { X = ((await map.BoundingBoxAsync())!.Width / 2) + 22, Y = 30 } });

        await tab.SeeAsync("Station north ", ".answer");
        await Assertions.Expect(tab.Button("Drain north")).ToBeInViewportAsync();
    }

    [BrowserFact]
    public async Task ByKeyboardAlone_AStationIsChosen_GetsAnIncumbent_AndIsSilenced()
    {
        await using ConsolePage tab = await demo.OpenAsync();
        await tab.PressByKeyboardAsync(tab.Link("Map"));
        await tab.SeeAsync("holds it", ".legend");
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Station", Exact = true }).PressSequentiallyAsync(
            "nor");
        await tab.Page.GetByRole(AriaRole.Option, new() { Name = "north" }).WaitForAsync();
        await UntilAsync(async () => await tab.Page.GetByRole(AriaRole.Option).CountAsync() == 1);
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeAsync("Station north ", ".answer");
        int channel = await ShowHeldChannelAsync(tab, "north");

        await tab.PressByKeyboardAsync(tab.Button("Add an incumbent at north"));
        await tab.SeeAsync($"Station north does not have channel {channel}", ".answer");
        await tab.SeeAsync("It is busy", ".answer");
        await tab.PressByKeyboardAsync(tab.Button("Silence north"));
        await tab.SeeAsync("1 silent", "#state");
        await tab.PressByKeyboardAsync(tab.Button("Undo all"));
        await UntilAsync(async () => await demo.ChannelsOfAsync("north") is [_]);
    }

    [BrowserFact]
    public async Task AViewer_SeesTheNetwork_AndCanChangeNothing()
    {
        await using ConsolePage tab = await demo.OpenAsync(ViewerToken);
        await tab.GoAsync("demo-tuned/controls");
        await tab.SeeAsync("Every plan is sent.");

        Assert.Equal(0, await tab.Page.Locator("main :is(button.action, input):enabled").CountAsync());
        foreach (string route in new[] { "networks/demo-tuned/controls", "site-lists", "demo/undo" })
        {
            int status = await tab.Page.EvaluateAsync<int>(
                "route => fetch(`/v1/${route}`, { method: 'POST', body: '{}' }).then(response => response.status)", route);
            Assert.Equal((int)HttpStatusCode.Forbidden, status);
        }

        // It is the silo that refuses, and not only the page.
        await tab.Page.Locator("form[aria-label=Drain]").EvaluateAsync(
            "form => { Object.assign(form.elements.Station, { disabled: false, value: 'north' }); form.requestSubmit(); }");
        await tab.SeeAsync("A viewer's token is not good for this.", ".mud-snackbar");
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

            return await tab.Page.InnerTextAsync(".answer b") == $"Station {station} has channel {shown}.";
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
