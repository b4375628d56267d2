using IoTRan.Tests.Support;

namespace IoTRan.Tests.WebConsole;

public sealed partial class ConsoleTests
{
    // Two access points that hear each other well, on one channel. The third has no position, no floor and no radio.
    private const string AccessPoints = "id,x,y,floor\na,0,0,0\nb,10,0,1\nc,,,\n";
    private const string Reports = """
        {"station": "a", "using": [64], "airtime": 0.3, "neighbours": [{"station": "b", "dbm": -50}]}
        {"station": "b", "using": [64], "airtime": 0.3, "neighbours": [{"station": "a", "dbm": -50}]}
        {"station": "a", "energy": {"first_channel": 64, "dbm": [-71, -93]}}
        {"station": "b", "energy": {"first_channel": 64, "dbm": [-71, -93]}}
        """;

    // A step of the new user's test, as a silo of its own would take longer to start than this takes to run.
    private static async Task MakeAndSteerASharedNetworkAsync(SiloProcess silo, ConsolePage tab)
    {
        await tab.GoAsync("");
        await CreateInWifi5Async(tab);

        await tab.GoAsync("floor/controls");
        await tab.SeeAsync("Allowed channels: 64, 100.");
        await tab.ClickAsync("advise");
        await tab.SeeAsync("advise", "#mode");
        await tab.SubmitAsync("Pin channel", ("Station", "b"), ("Channel", "64"));
        await tab.SeeAsync("channel 64 at b", "tr");
        using RunningProgram feed = silo.Iotran("feed", "floor", "-");
        feed.WriteLine(Reports);
        await tab.SeeAsync("amove from 64 to 100", "tr");

        await SeeThePlannedMoveAsync(tab);

        await tab.GoAsync("floor/controls");
        await tab.ClickAsync("live");
        await tab.GoAsync("floor/overview");
        await tab.SeeAsync("Changes of channel1", ".tile");
        await tab.SeeAsync("a100", "tr");
        Assert.Empty(await tab.FindingsAsync());
    }

    private static async Task CreateInWifi5Async(ConsolePage tab)
    {
        using var files = new ScratchFolder();
        await tab.Page.GetByLabel("Band").SelectOptionAsync("wifi-5");
        await tab.SubmitAsync(
            "Create the network",
            ("Name", "floor"),
            ("Site list", files.Write("points.csv", AccessPoints)),
            ("Allowed channels", "64, 68"));
        await tab.SeeAsync("68 is no channel of wifi-5", "[role=alert]");
        await tab.SubmitAsync("Create the network", ("Allowed channels", "64, 100"));
        await tab.SeeAsync("no position, so spread out: 1", ".legend");
        await tab.SeeAsync("not confirmed by its radio: 2", ".legend");
    }

    private static async Task SeeThePlannedMoveAsync(ConsolePage tab)
    {
        await tab.GoAsync("floor/map?look=use&channel=100");
        await tab.SeeAsync("planned to move there: 1", ".legend");
        await tab.Page.GetByLabel("Floor").SelectOptionAsync("1");
        await tab.SeeAsync("planned to move there: 0", ".legend");

        await tab.GoAsync("floor/station?station=a");
        await tab.SeeAsync("Station a has channel 64", ".answer");
        await tab.SeeAsync("dBmyes", "tr");
        await tab.SeeAsync("100planned", "tr");
        await tab.Page.GetByLabel("Channel", new() { Exact = true }).PressAsync("ArrowUp");
        await tab.SeeAsync("5,500 MHz");
        await tab.Page.GetByLabel("Channel", new() { Exact = true }).PressAsync("ArrowDown");
        await tab.SeeAsync("5,320 MHz");
        await tab.Page.SetViewportSizeAsync(375, 700);
        Assert.Empty(await tab.FindingsAsync());
    }
}
