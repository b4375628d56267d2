using System.Text.Json.Nodes;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Tests.Formats;
using IoTRan.Tests.Slots;
using IoTRan.Tests.Spectrum.Allocation;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Score;

/// <summary>Other tools' plans, for problems small enough to work out by hand. In a plan here, "/" ends a line.</summary>
public sealed class ScoreTests : IDisposable
{
    private const string Orders = "aggregator,subcarriers,share,order/";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("bands", "Report/Site ID;Band;Note/a;0;x//b;1;y/c;0;/d;1,0;", "mean_distance_m", 50)]
    [InlineData("bands --count-from 1", "station,band/a,1/b,1/c,2/d,2", "worst_distance_m", 200)]
    [InlineData("bands --ignore-unknown", """{"bands": {"a": 0, "b": 1, "c": 0, "d": 1, "e": 0}}""", "z_m", 1000)]
    [InlineData("sense", "station,channel,busy/a,0,free/b,0,FALSE/c,0,", "misdetection", 1)]
    [InlineData("sense", """{"free": {"b": [0]}}""", "utilisation", 0.5)]
    [InlineData("channels", "station,channel/a,0/d,0/b,1", "reward", 1 + 8 + 16)]
    [InlineData("channels", "station,channels/a,\"[0, 1]\"/b,none/d,0", "reward", 1 + 32 + 8)]
    [InlineData("slots", "UE\tTime slot/0\t0/1\t1/2\t0/3\t0/4\t1", "slots", 2)]
    [InlineData("slots", """{"slots": 7, "devices": {"0": 0, "1": 1, "2": 0, "3": 0, "4": 1}}""", "slots", 7)]
    [InlineData("access", "device,preamble/a,0/b,0/c,1", "collision_weight", 0.5)]
    [InlineData("access", "device,preamble/a,0/b,1/c,1", "throughput", 1)]
    [InlineData("access --plan-barring 0.5", "device,preamble/a,0/b,0/c,0", "throughput", 0.5)]
    public async Task ValidPlan_GetsItsFigure(string problem, string plan, string measure, double expected)
    {
        CommandRun run = await ScoreAsync(problem, plan, "--json");

        Assert.Equal((0, true), (run.ExitCode, (bool)run.Json["valid"]!));
        Assert.Equal(expected, (double)run.Json["plan"]![measure]!, tolerance: 1e-9);
    }

    [Theory]
    [InlineData("// By hand\n/* 2 slots */ {\"devices\": {\"0\": 0, \"1\": 1, \"2\": 0, \"3\": 0, \"4\": 1}}")]
    [InlineData("// By hand [2 slots]\ndevice,slot\n0,0\n1,1\n2,0\n3,0\n4,1\n")]
    public void PlanUnderAComment_IsReadAsWhatFollows(string plan)
    {
        var plans = new DevicePlans(Inputs.Of(plan), new IdMatcher("device", ["0", "1", "2", "3", "4"]), firstNumber: 0);

        Assert.Equal([0, 1, 0, 0, 1], plans.ReadSlots().Devices.Select(device => device.Slot));
    }

    [Fact]
    public async Task Uplink_RoundedShares_AreScaled_AndNoBetterThanTheBound()
    {
        JsonNode exact = (await ScoreAsync("uplink", Orders + "server,,0.5,x y/server,,0.5,y x/m,2,1,x > y", "--json")).Json;
        JsonNode rounded = (await ScoreAsync("uplink", Orders + ",,0.499,x|y/,,0.499,y|x/m,2,,\"['x', 'y']\"", "--json")).Json;

        // Service takes 0.1 s at both nodes, and each class is a load of 0.1: 0.1 + 0.02 / 0.9 at m, and 0.125 at the server.
        Assert.Equal(0.225 + (0.02 / 0.9), (double)exact["plan"]!["latency_s"]!["x"]!, tolerance: 1e-12);
        Assert.Equal((double)exact["plan"]!["log_utility"]!, (double)rounded["plan"]!["log_utility"]!, tolerance: 1e-12);
        Assert.True((double)exact["plan"]!["log_utility"]! < (double)exact["bounds"]!["log_utility"]!);
    }

    [Fact]
    public async Task Uplink_APlanWithNoHeader_IsReadWithTheOptionsForTables()
    {
        const string Rows = "server,,1,x y/m,2,1,x y";

        JsonNode named = (await ScoreAsync("uplink", Orders + Rows, "--json")).Json;
        JsonNode bare = (await ScoreAsync("uplink", Rows, "--header", Orders.TrimEnd('/'), "--json")).Json;

        Assert.Equal((double)named["plan"]!["log_utility"]!, (double)bare["plan"]!["log_utility"]!);
    }

    [Theory]
    [InlineData("bands", "station,band/a,0/b,1/c,0", "missing", "station 'd' is not in the plan")]
    [InlineData("bands", "station,band/a,0/b,1/c,0/d,1/e,1", "unknown", "station 'e' is not in the input")]
    [InlineData("bands", "station,band/a,0/b,1/c,0/d,1/a,1", "repeated", "station 'a' is listed more than once")]
    [InlineData("bands", """{"bands": {"a": 0, "b": 1, "c": 0, "d": 1, "d": 1}}""", "repeated", "station 'd' is listed")]
    [InlineData("bands", "station,band/a,0/b,1/c,0/d,2", "out_of_range", "station 'd' has band 2")]
    [InlineData("bands", "station,band/a,0/b,1/c,0/d,NA", "no_band", "station 'd' has no band")]
    [InlineData("bands", "station,band/a,0/b,0/c,0/d,1", "quota", "band 0 is sensed by 3")]
    [InlineData("sense", "station,channel,busy/a,0,0/a,0,1", "free_and_busy", "station 'a' has channel 0 as both")]
    [InlineData("sense", "station,channel,busy/a,1,0", "out_of_range", "station 'a' has channel 1")]
    [InlineData("channels", "station,channel/a,0/c,0", "conflict", "'a' and 'c' share a neighbour, and both hold channel 0")]
    [InlineData("channels", "station,channel/d,1", "unavailable", "station 'd' holds channel 1")]
    [InlineData("channels", "station,channel/d,-1", "out_of_range", "station 'd' has channel -1")]
    [InlineData("channels", "station,channel/d,0/d,0", "repeated", "station 'd' has channel 0 more than once")]
    [InlineData("channels --demand 1", "station,channel/a,0/a,1", "over_demand", "station 'a' holds channels 0, 1")]
    [InlineData("slots", "device,slot/0,0/1,1/2,0/3,1/4,0", "interference", "device '0' meets 1.172 times the noise")]
    [InlineData("slots", "device,slot/0,0/1,0/2,1/3,2/4,3", "clash", "'0' shares slot 0 at station '0' with device '1'")]
    [InlineData("slots", "device,slot/0,0/1,1/2,2/3,3/4,-1", "no_slot", "device '4' has no slot")]
    [InlineData("slots --slots 4", "device,slot/0,0/1,1/2,2/3,3/4,4", "out_of_range", "device '4' has slot 4")]
    [InlineData("slots --slots 5", "device,slot,slots/0,0,6/1,1,/2,2,/3,3,/4,4,", "too_many_slots", "the plan has 6 slots")]
    [InlineData("slots", "device,slot,station/0,0,2/1,1,/2,2,/3,3,/4,4,", "station", "device '0' is put at station '2'")]
    [InlineData("slots", "device,slot,power_dbm/0,0,0/1,1,/2,2,/3,3,/4,4,", "power", "power control gives it -8.32")]
    [InlineData("access", "device,channel/a,0/b,1/c,", "no_channel", "device 'c' has no channel")]
    [InlineData("access --channels 2", "device,channel/a,0/b,1/c,2", "out_of_range", "device 'c' has channel 2")]
    [InlineData("access", """{"barring": 2, "devices": {"a": 0, "b": 1, "c": 0}}""", "barring", "factor 2 is not")]
    [InlineData("uplink", Orders + "m,2,1,x y", "missing", "the server is not in the plan")]
    [InlineData("uplink", Orders + ",,0.9,x y/m,2,1,x y", "shares", "the server has shares that sum to 0.9")]
    [InlineData("uplink", Orders + ",,1,x y/m,2,1,x", "order", "aggregator 'm' has an order that omits class 'y'")]
    [InlineData("uplink", Orders + ",,1,x y/m,2,1,x y z", "unknown_class", "aggregator 'm' has class 'z'")]
    [InlineData("uplink", Orders + ",,1,x y/m,3,1,x y", "subcarriers", "3 of 2")]
    [InlineData("uplink", Orders + ",,1,x y/m,0,1,x y", "overload", "aggregator 'm' has too few")]
    public async Task InvalidPlan_ExitsWith1_AndNamesItsOneKindOfViolation(string problem, string plan, string kind, string words)
    {
        CommandRun run = await ScoreAsync(problem, plan, "--json");

        Assert.Equal((1, false), (run.ExitCode, (bool)run.Json["valid"]!));
        Assert.Equal(kind, Assert.Single(run.Json["violation_counts"]!.AsObject()).Key);
        Assert.Contains(words.Replace('\'', '"'), (string)run.Json["violations"]![0]!["message"]!);
    }

    [Theory]
    [InlineData("bands", "station,band/a,0/b,1.5", "line 3: field \"band\": \"1.5\"")]
    [InlineData("bands", "station,colour/a,0", "station,band")]
    [InlineData("slots", "meter,slot/0,0", "line 1: the header has no field \"device\"")]
    [InlineData("bands", "```json/{\"bands\": {}}/```", "JSON in a Markdown fence")]
    [InlineData("bands", """{"channels": {}}""", "no field \"bands\"")]
    [InlineData("bands", "[0, 1]", "a list is not allowed")]
    [InlineData("channels", """{"channels": {"a": [true]}}""", "field \"channels.a\"")]
    [InlineData("slots", "{/\"devices\": {", "line 2: not valid JSON")]
    [InlineData("access", "device,channel,barring/a,0,1/b,1,0.5", "line 3: field \"barring\"")]
    public async Task UnreadablePlan_ExitsWith2_AndSaysWhere(string problem, string plan, string words)
    {
        CommandRun run = await ScoreAsync(problem, plan);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public async Task ManyViolations_AreAllCounted_AndFewAreShown()
    {
        string plan = "station,channel/" + string.Join('/', Enumerable.Range(0, 500).Select(id => $"s{id},0"));

        CommandRun summary = await ScoreAsync("channels", plan);
        CommandRun json = await ScoreAsync("channels", plan, "--json");

        Assert.Contains("and 495 more like these", summary.Output);
        Assert.Contains("500 violations (500 unknown)", summary.Error);
        Assert.Equal((20, 500), (json.Json["violations"]!.AsArray().Count, json.Json["unknown"]!.AsArray().Count));
        Assert.Equal(4, json.Json["missing"]!.AsArray().Count);
    }

    [Fact]
    public void ChannelViolations_AreFound_ExactlyInPlansThatAreNotFeasible()
    {
        string[] ids = ["a", "b", "c", "d", "e", "f"];
        var verdicts = new HashSet<bool>();
        for (int seed = 0; seed < 300; seed++)
        {
            Random random = Seeds.Stream(seed);
            ChannelProblem problem = ChannelProblems.On(ChannelProblems.Scattered(6, 2, seed), 3, RewardKind.Ties, seed, 1);
            ChannelSet[] held = Array.ConvertAll(ids, _ => ChannelSet.Of(Enumerable.Range(0, 3).Where(_ => random.Next(5) == 0)));
            bool isFeasible = PlanChecker.Check(problem, held).Feasible;

            Assert.Equal(isFeasible, !PlanChecker.Violations(problem, held, ids).Any());
            verdicts.Add(isFeasible);
        }

        Assert.Equal(2, verdicts.Count);
    }

    private Task<CommandRun> ScoreAsync(string problem, string plan, params string[] options)
    {
        string Write(string name, string text) => _folder.Write(name, text.Replace('/', '\n'));
        string[] stations = ["--stations", Write("stations.csv", "id,x,y/a,0,0/b,100,0/c,200,0/d,300,0")];
        IEnumerable<string> gains = SlotCases.ExampleGainsDb
            .SelectMany((row, device) => row.Select((gainDb, station) => $"{device},{station},{gainDb}"));
        string[] input = problem.Split(' ')[0] switch
        {
            "bands" => [.. stations, "--bands", "2"],
            "sense" =>
            [
                .. stations, "--channels", "1", "--radius-m", "100", "--threshold-dbm", "-70",
                "--energy", Write("energy.csv", "round,station,channel,dbm/0,a,0,-50"),
                "--truth", Write("truth.csv", "station,channel,busy/a,0,1/b,0,0/c,0,0"),
            ],
            "channels" =>
            [
                .. stations, "--radius-m", "100",
                "--rewards", Write("rewards.csv", "station,channel,reward/a,0,1/b,0,2/c,0,4/d,0,8/b,1,16/a,1,32"),
            ],
            "slots" => [Write("gains.csv", $"device,station,gain_db/{string.Join('/', gains)}")],
            "access" => [Write("trace.csv", "slot,device/0,a/0,b/1,b/1,c")],
            _ =>
            [
                Write("uplink.json", """
                    {"classes": [{"name": "x", "packet_bytes": 10, "a": 9, "b": 0.1},
                                 {"name": "y", "packet_bytes": 10, "a": 1, "b": 9}],
                     "service": "exponential", "server": {"rate_bps": 800}, "subcarriers": 2,
                     "aggregators": [{"id": "m", "subcarrier_bps": 400, "arrivals": {"x": 1, "y": 1}}]}
                    """),
            ],
        };
        return CommandRun.OfAsync(["score", .. problem.Split(' '), .. input, "--plan", Write("plan.txt", plan), .. options]);
    }
}
