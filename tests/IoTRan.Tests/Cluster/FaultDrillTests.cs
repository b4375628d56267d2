using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using Xunit.Abstractions;

namespace IoTRan.Tests.Cluster;

[Collection(LiveTests.Long)]
public sealed class FaultDrillTests(ITestOutputHelper output)
{
    /// <summary>
    /// The short form. Its first network has long permits, so that keeping its channels does not hang on speed.
    /// </summary>
    [RedisFact]
    public async Task ThreeSilos_ShareNoChannel_AndRecoverFromEveryFault()
    {
        int seed = int.Parse(Environment.GetEnvironmentVariable("IOTRAN_SEED") ?? "1", provider: null);
        await using var cluster = new LocalCluster(siloOptions: "--probe-ms 2000");
        await using var drill = new FaultDrill(cluster, new DrillSettings(
            seed, Stations: 24, EmulatedStations: 24, KeptPermitMs: 120_000, LapsingPermitMs: 2000, TimeSpan.FromSeconds(3)));
        await drill.StartAsync();

        await foreach (DrillResult result in drill.RunAsync())
        {
            output.WriteLine($"{result}");
            Assert.Equal(0, drill.Violations);
            Assert.Equal(0, result.Fault is FaultDrill.RollingRestart or FaultDrill.KillCoordinator ? result.Kept.Lost : 0);
            Assert.True(result.QuietAfterS is null || result.Lapsing.Lost > 0);
        }

        JsonNode board = await drill.FinishAsync();
        Assert.Equal((0, 0), ((int)board["conflicts"]!, (int)board["uplink"]!["oversubscribed"]!));
    }
}
