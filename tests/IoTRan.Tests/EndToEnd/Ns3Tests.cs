using System.Globalization;
using System.Text.RegularExpressions;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Long)]
public sealed class Ns3Tests
{
    [Ns3Fact]
    public async Task AfterWifiMoves_IoTRansRadios_LoseLessThanThoseThatChoseAtTheStart()
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        using var run = new RunningProgram(
            Path.Combine(Repository.Root, "ns3", "run"), ["--built", configuration, "--port", $"{Ports.FreeRun(4)}"]);

        Assert.True(await run.ExitCodeAsync(TimeSpan.FromMinutes(10)) == 0, run.Errors);
        double Loss(string policy) =>
            double.Parse(Regex.Match(run.Output, $"(?m)^{policy} +([0-9.]+)%").Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.True(Loss("IoTRan") < Loss("Lowest energy at start"), run.Output);
        Assert.True(Loss("Lowest energy with rescans") < Loss("Random"), run.Output);
        Assert.True(Loss("Random") < Loss("One channel"), run.Output);
        Assert.Matches("(?m)^IoTRan .* [0-9]+ min$", run.Output);
    }
}
