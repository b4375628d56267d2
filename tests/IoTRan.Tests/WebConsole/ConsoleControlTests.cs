using IoTRan.Tests.Support;
using Microsoft.Playwright;
using static IoTRan.Tests.WebConsole.SiloInBrowser;

namespace IoTRan.Tests.WebConsole;

/// <summary>A control acts on what it shows.</summary>
[Collection(LiveTests.Long)]
public sealed class ConsoleControlTests(SiloInBrowser browser) : IClassFixture<SiloInBrowser>
{
    private const string ThreeBlocks = """ "controls": {"blocks": [{"channel": 1}, {"channel": 2}, {"channel": 3}]}, """;
    private const string FocusedName = "document.activeElement.getAttribute('aria-label')";

    [BrowserFact]
    public async Task Lift_OutlastsARedraw_LiftsOneControlOnADoubleClick_AndKeepsTheFocusNear()
    {
        await browser.Silo.ApplyAsync(Network("page-lift", ThreeBlocks));
        await using ConsolePage tab = await browser.OpenAsync("page-lift/controls");
        IMouse mouse = tab.Page.Mouse;

        await tab.Button("Lift block: channel 1 in the whole network").HoverAsync();
        await mouse.DownAsync();
        await browser.ChangeAsync("page-lift", new { drain = "c" });
        await tab.SeeAsync("drain", "td");
        await mouse.UpAsync();
        await tab.SeeNoAsync("channel 1", "td");

        // The second half of that click lands on the Lift of channel 2, which has moved up.
        await mouse.DownAsync(new() { ClickCount = 2 });
        await mouse.UpAsync(new() { ClickCount = 2 });
        await tab.PressByKeyboardAsync(tab.Button("Lift drain: c"));
        await tab.SeeNoAsync("drain", "td");

        Assert.Equal([2, 3], await browser.BlockedInAsync("page-lift"));
        Assert.Equal("Blocks, pins and drains", await tab.Page.EvaluateAsync<string>(FocusedName));
    }

    [BrowserFact]
    public async Task Drain_HitsNeitherStation_WhileTheNextIsStillOnItsWay()
    {
        await browser.Silo.ApplyAsync(Network("page-drain"));
        await using ConsolePage tab = await browser.OpenAsync("page-drain/station?station=a&channel=5");
        await tab.SeeAsync("Station a does not have channel 5", ".answer");

        await using (await tab.HoldLinkAsync())
        {
            await tab.Link("b").ClickAsync();
            await tab.ClickAsync("Drain a");
        }

        await tab.ClickAsync("Block channel 5 at b");
        await tab.SeeAsync("Blocked channel 5 at station \"b\"", ".mud-snackbar");
        Assert.Empty(await browser.DrainedInAsync("page-drain"));

        await tab.ClickAsync("Drain b");
        await tab.Button("Undrain b").WaitForAsync();
        Assert.Equal(["b"], await browser.DrainedInAsync("page-drain"));
        Assert.Equal("Why?", await tab.Page.EvaluateAsync<string>(FocusedName));
    }

    [BrowserFact]
    public async Task AnAction_ShowsThatItIsUnderWay_BeforeTheSiloHasHeardOfIt_AndABadFieldSendsNothing()
    {
        await browser.Silo.ApplyAsync(Network("page-busy"));
        await using ConsolePage tab = await browser.OpenAsync("page-busy/controls");
        const string HasBar = "button => getComputedStyle(button, '::after').animationName === 'under-way'";

        await using (await tab.HoldLinkAsync())
        {
            await tab.ClickAsync("frozen");
            Assert.True(await tab.Button("frozen").EvaluateAsync<bool>(HasBar));
        }

        await tab.SeeAsync("frozen", "#mode");
        await Patience.UntilAsync(async () => !await tab.Button("frozen").EvaluateAsync<bool>(HasBar));

        await tab.SubmitAsync("Block", ("Channel", "3.5"));
        await tab.SeeAsync("“Channel”: \"3.5\" is no whole number", ".mud-snackbar");
        await tab.SubmitAsync("Block", ("Channel", "3"), ("Station", " "));
        await tab.SeeAsync("“Station” holds only spaces", ".mud-snackbar");
        Assert.Empty(await browser.BlockedInAsync("page-busy"));
    }

    [BrowserFact]
    public async Task Enter_TakesWhatIsTyped_ThoughTheListIsOfTheKeysBefore_AndClearsAnEmptiedChoice()
    {
        // They differ only at their ends.
        string far = $"a{new string('-', 120)}";
        await browser.Silo.ApplyAsync(
            Network("page-keys").Replace("\"b\"", $"\"{far}1\"").Replace("\"c\"", $"\"{far}2\""));
        await browser.ChangeAsync("page-keys", new { drain = $"{far}2" });
        await using ConsolePage tab = await browser.OpenAsync("page-keys/events");
        await tab.SeeAsync($"drained station \"{far}2\"", "td");
        ILocator station = tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Station", Exact = true });

        await using (await tab.HoldLinkAsync())
        {
            await station.PressSequentiallyAsync("a-");
        }

        // The silo's late answer to the first keys must not cost them.
        await tab.SeeAsync($"{far}1", "[role=option]");
        await tab.Page.Keyboard.PressAsync("-");
        Assert.Equal("a--", await station.InputValueAsync());
        await station.FillAsync(far);
        await tab.SeeAsync($"{far}1", "[role=option]");
        await using (await tab.HoldLinkAsync())
        {
            await station.PressAsync("2");
            await station.PressAsync("Enter");
        }

        await tab.UntilAsync("location.search.endsWith('-2')");
        await tab.SeeNoAsync(far, "[role=option]");
        await station.FillAsync("");
        await station.PressAsync("Enter");
        await tab.UntilAsync("location.search === ''");
    }

    [BrowserFact]
    public async Task TheStationAndChannel_GoAlongToOtherViewsAndNetworks_AndAnUnknownOneShowsNoOther()
    {
        await browser.Silo.ApplyAsync(Network("page-one"));
        await using ConsolePage tab = await browser.OpenAsync("page-one/station?station=zed");
        await tab.SeeAsync("page-one has no station \"zed\"", "[role=alert]");
        Assert.Equal(0, await tab.Page.Locator(".tile, button.action").CountAsync());

        await tab.ChooseAsync("Station", "b", typed: "b");
        await tab.SeeAsync("Station b does not", ".answer");
        await tab.ChooseAsync("Channel", "6", typed: "6");
        await tab.SeeAsync("Station b does not have channel 6", ".answer");
        await tab.Link("c").ClickAsync();
        await tab.SeeAsync("Station c does not have channel 6", ".answer");
        await tab.Link("Events").ClickAsync();
        await tab.SeeAsync("Events", "h1");

        // A list that is open stays so when it gains an entry.
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Network", Exact = true }).ClickAsync();
        await tab.SeeAsync("page-one", "[role=option]");
        await browser.Silo.ApplyAsync(Network("page-two"));
        await tab.Page.GetByRole(AriaRole.Option, new() { Name = "page-two", Exact = true }).ClickAsync();
        await tab.Page.Locator("nav a[href*='page-two/map']").ClickAsync();
        await tab.SeeAsync("Map", "h1");
        await tab.SeeAsync("Station c does not have channel 6", ".answer");

        await tab.GoAsync("page-two/map?station=c&channel=8");
        await tab.SeeAsync("page-two has no channel 8", "[role=alert]");
        await tab.GoAsync("page-two/access?station=zed");
        await tab.SeeAsync("page-two has no station \"zed\"", "[role=alert]");
    }
}
