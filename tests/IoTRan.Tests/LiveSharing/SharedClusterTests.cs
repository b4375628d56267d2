using IoTRan.Tests.Cli;
using IoTRan.Tests.Cluster;
using IoTRan.Tests.Support;
using static IoTRan.Tests.LiveSharing.Floors;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.LiveSharing;

[Collection(LiveTests.Name)]
public sealed class SharedClusterTests
{
    // One tile's worth, so that a station and its partner start on different silos.
    private const int Pairs = 8;

    [RedisFact]
    public async Task NeighboursOnTwoSilosPart_AndStayPutWhenOneSiloIsKilled()
    {
        await using var cluster = new LocalCluster(siloCount: 2);
        await cluster.UpAsync();
        string[] ids = [.. Enumerable.Range(0, 2 * Pairs).Select(number => $"s{number:00}")];
        using var folder = new ScratchFolder();
        string file = folder.Write("floor.json", Network("floor", string.Join(' ', ids)));
        Assert.Equal(0, (await CommandRun.OfAsync("network", "apply", file, "--server", $"{cluster.Servers[0]}")).ExitCode);
        await using var feed = new SharedFeed("floor", [.. cluster.Servers.Reverse()]);

        // Counts of packets come before any scan, which leaves loads that are not a number in messages and in storage.
        await feed.SettleAsync(ids.SelectMany(IEnumerable<string> (id, number) =>
        [
            Using(id, 15),
            $$$"""{"station": "{{{id}}}", "delivery": {"channel": 15, "sent": 5, "delivered": 5}}""",
            Measured(id, hears: ids[(number + Pairs) % ids.Length], loud: 25),
        ]));

        // On a busy machine, stations on two silos can be reported as settled before they have parted.
        await UntilAsync(() => feed.Plan is var now
            && Enumerable.Range(0, Pairs).All(pair => now[pair][^2..] != now[pair + Pairs][^2..]));
        await feed.SettleAsync();
        (string[] plan, int decisions) = (feed.Plan, feed.Decisions.Length);
        await cluster.SignalAsync("KILL", "silo2");
        await UntilAsync(async () => await cluster.TryGetAsync("/v1/networks/floor/stations") is { } page
            && page["stations"]!.AsArray().Count == ids.Length);
        await feed.SettleAsync();

        Assert.Equal(plan, PlanOf((await cluster.TryGetAsync("/v1/networks/floor/stations"))!));
        Assert.Equal(decisions, feed.Decisions.Length);
    }
}
