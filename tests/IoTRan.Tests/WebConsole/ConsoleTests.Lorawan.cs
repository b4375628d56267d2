using IoTRan.Tests.LoRaWan;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.WebConsole;

public sealed partial class ConsoleTests
{
    // A step of the new user's test, like the shared network's.
    private static async Task WatchLorawanHealthAsync(SiloProcess silo, ConsolePage tab)
    {
        await silo.ApplyAsync(LiveHealthTests.Network("lora"));
        await tab.GoAsync("lora/lorawan");
        await tab.SeeAsync("No LoRaWAN uplinks have come");

        using RunningProgram feed = silo.Iotran("feed", "lora", ReportCommandTests.Sample);
        await tab.SeeAsync("374 of 406 frames", ".tile");
        await tab.SeeAsync("SF7 would save 96% of its airtime", "li");
        await tab.SeeAsync("00bb000000000002", "tr");
        await tab.SeeChartsAsync();
        Assert.Empty(await tab.FindingsAsync());
    }
}
