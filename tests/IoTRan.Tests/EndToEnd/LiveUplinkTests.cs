using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using IoTRan.Tests.Uplink;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Name)]
public sealed class LiveUplinkTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private static readonly Traffic Traffic = UplinkCases.Oscillating().Traffic;

    private SiloProcess Silo => shared.Process;

    [Theory]
    [InlineData("tuned")]
    [InlineData("paper")]
    public async Task Subcarriers_FollowTheTraffic_AsAggregatorsJoinAndLeave(string profile)
    {
        var options = new UplinkOptions(profile == "paper" ? UplinkMethod.Paper : UplinkMethod.Prices, MostIterations: 10_000);
        string network = $"uplink-{profile}";
        await Silo.ApplyAsync(Loaded(1, 1, 1).ToNetwork(network, profile));
        using RunningProgram feed = Silo.Iotran("feed", network, "-");

        foreach (UplinkProblem problem in new[] { Loaded(1, 1, 1), Loaded(4, 1, 0.2), Loaded(0.2, 1, 4), Loaded(1, 1, 1, 3),
            Loaded(2, 1) })
        {
            await Silo.ApplyAsync(Loaded([.. problem.Aggregators.Select(_ => 1.0)]).ToNetwork(network, profile));
            Report(feed, problem);
            UplinkPlan expected = UplinkPlanner.Plan(problem, options);
            await Patience.UntilAsync(() => InUse(feed).Where(count => count > 0).SequenceEqual(expected.Subcarriers));
            await Patience.UntilAsync(
                async () => (double?)(await PlanAsync(Silo, network))["log_utility"] == expected.LogUtility);
        }

        Assert.Equal(Loaded().Subcarriers, MostInUse(feed));
    }

    [Fact]
    public async Task AnOverloadedAggregator_IsFlagged_AndBadLinesAreRefused()
    {
        await Silo.ApplyAsync(UplinkCases.Oscillating().ToNetwork("flood"));
        using RunningProgram feed = Silo.Iotran("feed", "flood", "-");
        string[] lines =
        [
            """{"aggregator": "ma1", "arrivals": {"c2": 50}}""",
            """{"aggregator": "ma2"}""",
            """{"server": true}""",
            """{"aggregator": "ma9", "arrivals": {"c1": 1}}""",
            """{"aggregator": "ma2", "arrivals": {"c9": 1}}""",
            """{"aggregator": "ma2", "arrivals": {"c1": -1}}""",
            """{"aggregator": "ma2", "subcarrier_bps": 5}""",
            """{"aggregator": "ma2", "arivals": {"c1": 1}}""",
        ];
        Array.ForEach(lines, feed.WriteLine);
        feed.EndInput();
        Assert.Equal(0, await feed.ExitCodeAsync());
        await Patience.UntilAsync(async () => (bool?)(await PlanAsync(Silo, "flood"))["settled"] == true);
        JsonNode shown = await Silo.JsonAsync("show", "flood", "uplink");

        Assert.Equal(["ma1"], shown["overloaded"]!.AsArray().Select(id => (string?)id));
        Assert.Equal("""[{"order":["c1","c2"],"share":1}]""", shown["aggregators"]!["ma1"]!.ToJsonString());
        Assert.Equal(2, shown["aggregators"]!["ma2"]!.AsArray().Count);
        Assert.Contains("above the 40320 bit/s", (string?)Orders(feed).Last(line => line.Node == "ma1").Uplink["overload"]);
        Assert.Equal(["", "ma1", "ma2"], Orders(feed).Select(line => line.Node).Distinct().Order());
        Assert.All(Enumerable.Range(4, 5), line => Assert.Contains($"line {line}: refused", feed.Errors));
    }

    [Fact]
    public async Task ADeadAggregator_KeepsItsSubcarriers_AndStallsNobody()
    {
        await Silo.ApplyAsync(Loaded(4, 1, 1).ToNetwork("dead"));
        using RunningProgram dying = Silo.IotranProcess("feed", "dead", "-");
        using RunningProgram feed = Silo.Iotran("feed", "dead", "-");
        dying.WriteLine("""{"aggregator": "ma0"}""");
        await Patience.UntilAsync(() => InUse(dying) is [> 0]);
        int held = InUse(dying)[0];
        dying.Kill();

        UplinkProblem heavier = Loaded(4, 0.2, 3.6);
        Report(feed, heavier with { Aggregators = heavier.Aggregators[1..] });
        await Patience.UntilAsync(async () => (bool?)(await PlanAsync(Silo, "dead"))["aggregators"]![0]!["pinned"] == true);

        await Patience.UntilAsync(
            () => InUse(feed) is [var light, var heavy] && light + heavy + held == heavier.Subcarriers && heavy > light);
        Assert.True(UplinkPlanner.Plan(heavier, new()).Subcarriers[0] < held);
        Assert.True(MostInUse(feed) + held <= heavier.Subcarriers);
    }

    [Fact]
    public async Task AKilledSilo_ComesBackWithItsPlanAndItsGrants()
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        await silo.ApplyAsync(Loaded(1, 1, 1).ToNetwork("kept"));
        using RunningProgram feed = silo.Iotran("feed", "kept", "-");
        (UplinkPlan first, UplinkPlan second) =
            (UplinkPlanner.Plan(Loaded(4, 1, 1), new()), UplinkPlanner.Plan(Loaded(1, 1, 4), new()));
        Report(feed, Loaded(4, 1, 1));
        await Patience.UntilAsync(() => InUse(feed).SequenceEqual(first.Subcarriers));

        await silo.StartAsync();
        Assert.Equal(first.LogUtility, (double?)(await PlanAsync(silo, "kept"))["log_utility"]);
        Report(feed, Loaded(1, 1, 4));

        await Patience.UntilAsync(() => InUse(feed).SequenceEqual(second.Subcarriers));
        Assert.Equal(Loaded().Subcarriers, MostInUse(feed));
    }

    /// <summary>Aggregators with so many times the usual traffic, and 24 subcarriers between them.</summary>
    private static UplinkProblem Loaded(params double[] loads) => new(
        Traffic, 80_000, [0, 0], [.. loads.Select((load, id) => new Aggregator($"ma{id}", [0.3 * load, 0.2 * load], null, 200))],
        24);

    private static Task<JsonNode> PlanAsync(SiloProcess silo, string network) => silo.GetAsync($"/v1/networks/{network}/uplink");

    private static void Report(RunningProgram feed, UplinkProblem problem) =>
        feed.WriteLine(string.Join('\n', problem.Aggregators.Select(each => each.ToFeedLine(Traffic))));

    private static IEnumerable<(string Node, JsonNode Uplink)> Orders(RunningProgram feed) =>
        feed.Lines.Select(line => JsonNode.Parse(line)!).Select(line => ((string?)line["aggregator"] ?? "", line["uplink"]!));

    private static int[] InUse(RunningProgram feed) =>
        [.. Orders(feed).GroupBy(line => line.Node).OrderBy(lines => lines.Key)
            .Select(lines => (int)lines.Last().Uplink["subcarriers"]!)];

    private static int MostInUse(RunningProgram feed)
    {
        Dictionary<string, int> inUse = [];
        return Orders(feed).Max(line =>
        {
            inUse[line.Node] = (int)line.Uplink["subcarriers"]!;
            return inUse.Values.Sum();
        });
    }
}
