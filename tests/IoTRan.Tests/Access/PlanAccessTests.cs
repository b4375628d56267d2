using System.Text.Json.Nodes;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Access;

public sealed class PlanAccessTests : IDisposable
{
    private const string PairsHeader = "device_a,device_b,probability\n";
    private const string Pairs = PairsHeader + "0,1,.30\n0,2,.10\n0,3,.05\n1,2,.20\n1,3,.02\n2,3,.25\n";
    private const string Trace = "slot,device\n0,0\n0,1\n0,2\n0,3\n1,0\n1,1\n2,2\n4,0\n4,2\n4,3\n";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Planners =>
        ["anneal", "greedy", "pairwise-bcd", "exact-bcd", "pilp", "kmedoids", "kmedoids++", "mmpc", "mspc", "exact"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task APairFile_GivesThePlanBesideRandomChoice()
    {
        JsonNode plan = (await PlanAsync(Pairs, "--channels 2 --json")).Json;

        Assert.Equal([2, 1], Figures(plan, "channels", "barring"));
        Assert.Equal([0.12, 0.12, 0.06], Figures(plan, "collision_weight", "lower_bound", "collision_rate_bound"));
        Assert.Equal([0.46], Figures(plan["uniform"]!, "collision_weight"));
        Assert.Equal("""{"0":0,"1":1,"2":0,"3":1}""", plan["devices"]!.ToJsonString());
        Assert.Equal((true, null, null), ((bool)plan["proven_optimal"]!, plan["throughput"], plan["held_out"]));
        Assert.InRange((double)plan["worst_success_rate"]!, (double)plan["uniform"]!["worst_success_rate"]!, 1);
    }

    [Fact]
    public async Task ATrace_GivesTheBarringLevel_AndTheThroughputOnAnother()
    {
        string test = _folder.Write("test.csv", "slot,device\n0,1\n");

        JsonNode plan = (await PlanAsync(Trace, $"--channels 2 --json --test {test} --test-slots 4")).Json;
        JsonNode longer = (await PlanAsync(Trace, "--channels 2 --json --slots 10 --barring peak")).Json;

        Assert.Equal([0.85, 0.6, 0.833, 5], Figures(plan, "barring", "collision_weight", "throughput", "slots"));
        Assert.Equal([0.85 / 4, 4], Figures(plan["held_out"]!, "throughput", "slots"));
        Assert.Equal([0.65], Figures(plan["uniform"]!, "throughput"));
        Assert.Equal([0.833333, 0.3], Figures(longer, "barring", "collision_weight"));
    }

    [Fact]
    public async Task TheHeldOutSlots_AreNotFitted()
    {
        // Only the last quarter shows that a and c wake together, and the rest puts them on one channel.
        JsonNode plan = (await PlanAsync("slot,device\n0,a\n0,b\n1,b\n1,c\n2,b\n3,a\n3,c\n", "--channels 2 --json")).Json;

        Assert.Equal([0, 1], Figures(plan["held_out"]!, "throughput", "slots"));
        Assert.Equal([1], Figures(plan["held_out"]!["uniform"]!, "throughput"));
    }

    [Theory]
    [MemberData(nameof(Planners))]
    public async Task EveryMethod_PlansEveryDevice_WithTheFiguresOfThatPlan(string method)
    {
        JsonNode plan = (await RunAsync(Sample("trace.csv"), $"--channels 3 --json --method {method}")).Json;
        JsonNode roomy = (await PlanAsync(Trace, $"--channels 1000000 --json --method {method}")).Json;

        int ChannelOf(string[] row) => (int)plan["devices"]![row[1]]!;
        int[] sharers = [.. File.ReadLines(Sample("trace.csv")).Skip(1).Select(line => line.Split(','))
            .CountBy(row => (Slot: row[0], ChannelOf(row))).Select(each => each.Value)];
        Assert.Equal(9, plan["devices"]!.AsObject().Count(device => (int)device.Value! is >= 0 and < 3));
        Assert.Equal(
            sharers.Sum(count => count * (count - 1) / 2) / (double)plan["slots"]!, (double)plan["collision_weight"]!, 9);
        Assert.InRange((double)plan["lower_bound"]!, 0.01, (double)plan["collision_weight"]!);
        Assert.Equal(method is "mmpc" or "mspc", (bool)plan["reconstruction"]!);
        Assert.Equal([1_000_000, 0, 2], Figures(roomy, "channels", "collision_weight", "throughput"));
    }

    [Fact]
    public async Task Lte_GivesNoChannels_AndBarsByTheRates()
    {
        string rates = _folder.Write("rates.csv", "device,probability\n0,.7\n1,.6\n2,.7\n3,.5\n");

        JsonNode plan = (await PlanAsync(Pairs, $"--channels 2 --json --method lte --rates {rates}")).Json;

        Assert.Equal("""{"0":null,"1":null,"2":null,"3":null}""", plan["devices"]!.ToJsonString());
        Assert.Equal([0.8, 0.46, 0.12], Figures(plan, "barring", "collision_weight", "lower_bound"));
    }

    [Theory]
    [InlineData("--target 0.061", 2, 2)]
    [InlineData("--target 0.059", 3, 3)]
    [InlineData("--target 0", 4, 4)]
    [InlineData("--target 0.061 --method lte", 4, 2)]
    public async Task ATarget_GivesTheFewestChannels(string options, int channels, int provenLeast)
    {
        JsonNode plan = (await PlanAsync(Pairs, $"{options} --json")).Json;

        Assert.Equal((channels, provenLeast), ((int)plan["channels"]!, (int)plan["target"]!["proven_least_channels"]!));
    }

    [Fact]
    public async Task TheSummary_NamesRandomChoiceTheWorstDeviceAndAReconstruction_AndTheTableIsWritten()
    {
        string csv = Path.Combine(_folder.Path, "plan.csv");

        CommandRun run = await RunAsync(Sample("trace.csv"), $"--channels 3 --method mspc --out {csv}");

        Assert.All(
            ["uniform random choice", "Worst device", "held out", "reconstruction"], text => Assert.Contains(text, run.Output));
        Assert.Equal(
            ("device,channel,success_rate,channels,barring", 10), (File.ReadLines(csv).First(), File.ReadLines(csv).Count()));
    }

    [Theory]
    [InlineData("Pairs\r\n\r\nProbability;Device B;Device A\r\n0,25;b;a\r\n0,25;a;b\r\n", 2)]
    [InlineData(PairsHeader + "a,b,0.25\nc,c,0\n", 3)]
    [InlineData("device,slot\na,3\nb,3\nb,3\n", 2)]
    public async Task UnusualFiles_AreReadRightly(string text, int devices)
    {
        JsonNode plan = (await PlanAsync(text, "--channels 1 --json")).Json;

        Assert.Equal((0.25, devices), ((double)plan["collision_weight"]!, plan["devices"]!.AsObject().Count));
    }

    [Theory]
    [InlineData(PairsHeader + "a,b,0.1\na,c,1.5\n", "", "line 3: field \"probability\": \"1.5\" is no probability")]
    [InlineData(PairsHeader + "a,b,-0.1\n", "", "line 2: field \"probability\"")]
    [InlineData(PairsHeader + "a,b,NaN\n", "", "line 2: field \"probability\"")]
    [InlineData(PairsHeader + "a,b,0.1\nb,a,0.2\n", "", "line 3: field \"probability\": \"0.2\" differs from")]
    [InlineData(PairsHeader + "a,b,0.1\nb,b,0.2\n", "", "line 3: field \"device_b\": \"b\" is paired with itself")]
    [InlineData(PairsHeader, "", "line 1: no rows follow the header")]
    [InlineData("device_a,device_b\na,b\n", "", "line 1: the header has no field \"probability\"")]
    [InlineData("slot,device\n", "--slots 5", "line 1: no rows follow the header")]
    [InlineData("slot,device\n1,a\n-2,b\n", "", "line 3: field \"slot\"")]
    [InlineData("slot,device\n1,a\n2,\n", "", "line 3: field \"device\"")]
    [InlineData(Trace + "14,Total\n", "", "line 12: field \"device\": \"Total\" looks like a row of totals")]
    [InlineData(Trace, "--slots 4", "line 9: field \"slot\": \"4\" is beyond --slots 4")]
    [InlineData("", "", "no header names the columns")]
    [InlineData(Pairs, "--slots 4", "is not a trace")]
    [InlineData(Pairs, "--method exact-bcd", "needs a trace")]
    [InlineData(Pairs, "--barring peak", "needs a trace")]
    [InlineData(Pairs, "--target 0.1", "Give either --channels")]
    public async Task BadInput_IsNamed(string text, string options, string message)
    {
        CommandRun run = await PlanAsync(text, $"--channels 2 --json {options}");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("0,.7\n1,.6\n2,.7\n", "no row for device \"3\"")]
    [InlineData("0,.7\n1,.1\n2,.7\n3,.5\n", "line 3: device \"1\" cannot be less active")]
    public async Task RatesThatContradictThePairs_AreRefused(string rows, string message)
    {
        CommandRun run =
            await PlanAsync(Pairs, $"--channels 2 --rates {_folder.Write("rates.csv", $"device,probability\n{rows}")}");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1_700_000_000, "slots 0 to 1699999999 are empty")]
    public async Task TimesGivenAsSlots_GetAWarning(int first, string warning)
    {
        string rows = string.Concat(Enumerable.Range(first, 40).Select(slot => $"{slot},a\n"));

        CommandRun run = await PlanAsync($"slot,device\n{rows}", "--channels 2");

        Assert.Equal((0, warning.Length == 0), (run.ExitCode, run.Error.Length == 0));
        Assert.Contains(warning, run.Error);
    }

    [Fact]
    public async Task ABadRow_CanBeSkipped_AndAddsNoDevice()
    {
        CommandRun run = await PlanAsync(Pairs + "3,9,7\n", "--channels 2 --json --skip-bad");

        Assert.Equal((1, 4), ((int)run.Json["skipped"]!, run.Json["devices"]!.AsObject().Count));
        Assert.Contains("line 8", run.Error);
    }

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", "access", name);

    private static double[] Figures(JsonNode json, params string[] names) =>
        Array.ConvertAll(names, name => Math.Round((double)json[name]!, 6));

    private static Task<CommandRun> RunAsync(string path, string options) =>
        CommandRun.OfAsync(["plan", "access", path, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    private Task<CommandRun> PlanAsync(string text, string options) => RunAsync(_folder.Write("input.csv", text), options);
}
