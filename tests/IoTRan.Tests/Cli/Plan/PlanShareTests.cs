using System.Text.Json.Nodes;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Tests.Support;
using SkiaSharp;

namespace IoTRan.Tests.Cli.Plan;

public sealed class PlanShareTests : IDisposable
{
    private const string Zigbee = "plan share --preset 802.15.4";
    private const string Crowded = $"{Zigbee} --allowed 15,20,25 --links links.csv --stations busy.csv --current today.csv";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["links.csv"] = "station,neighbour,dbm\na,b,-55\nb,c,-55\nc,a,-55\n",
        ["busy.csv"] = "id,airtime\nc,0.3\nb,0.3\na,0.3\n",
        ["today.csv"] = "station,channel\na,15\nb,15\nc,15\n",
        ["other.csv"] = "station,channel\na,15\nb,20\nC,25\n",
        ["energy.csv"] = "station,channel,dbm,busy\nd,15,-60,0.5\n",
        ["floors.csv"] = "id,x,y,floor,z,demand\na,0,0,0,2.5,2\nb,10,0,1,,\nc,5,5,1,,\n",
        ["aps.csv"] = "id,x,y,channel\nw1,1,1,1\nw2,8,2,6\nw3,4,4,11\nw4,4,4,36\n",
        ["heard.csv"] = "device,ap,rssi\na,w1,-40\na,w2,-40\nb,w1,-40\nb,w2,-40\nc,w1,-40\nc,w2,-40\n",
    };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TodaysPlan_IsScoredBesideTheNewOne_WithTheBestMoveFirst()
    {
        JsonNode plan = (await RunAsync($"{Crowded} --json")).Json;
        string[] lines = (await RunAsync(Crowded)).Output.Split('\n');

        JsonNode[] moves = [.. plan["ranked_moves"]!.AsArray()!];
        double gain = (double)plan["current_expected_loss"]! - (double)plan["expected_loss"]!;
        Assert.Equal(["c", "b", "a"], plan["channels"]!.AsObject().Select(station => station.Key));
        Assert.Equal([15, 20, 25], Channels(plan).Order());
        Assert.Equal(2, (int)plan["moves"]!);
        Assert.True((double)moves[0]["gain"]! >= (double)moves[1]["gain"]!);
        Assert.Equal(13_000 * (2 / 3.0) / gain, (double)plan["repaid_after_ms"]!, tolerance: 1);
        Assert.Matches($@"^{moves[0]["station"]} +15 +{moves[0]["to"]![0]} ", lines[1]);
        Assert.Contains("2 moves of 13 s each, repaid after", lines[^2]);
    }

    [Theory]
    [InlineData("--max-moves 1", 1)]
    [InlineData("--method live", 2)]
    [InlineData("--outage-ms 36000000", 0)]
    [InlineData("--outage-ms 36000000 --min-stay-ms 2000000000", 2)]
    public async Task Moves_FollowTheOptions(string options, int moves) =>
        Assert.Equal(moves, (int)(await RunAsync($"{Crowded} {options} --json")).Json["moves"]!);

    [Theory]
    [InlineData("plan.csv")]
    [InlineData("plan.json")]
    public async Task ASavedPlan_ReadsBackAsTodays_AndInspectKnowsIt(string name)
    {
        JsonNode first = (await RunAsync($"{Zigbee} --links links.csv --demand 2 --out {name} --json")).Json;

        CommandRun second = await RunAsync($"{Zigbee} --links links.csv --current {name} --json");

        Assert.Equal("", second.Error);
        Assert.Null(first["moves"]);
        Assert.Equal(6, Channels(first).Count());
        Assert.Equal(first["channels"]!.ToJsonString(), second.Json["channels"]!.ToJsonString());
        Assert.Equal("plan", (string)(await RunAsync($"inspect {name} --json")).Json["kind"]!);
    }

    [Fact]
    public async Task StationsOnWhichTheFilesDisagree_AreAllPlanned_AndNamed()
    {
        CommandRun run = await RunAsync($"{Zigbee} --links links.csv --current other.csv --energy energy.csv --json");

        Assert.Equal(["C", "a", "b", "c", "d"], run.Json["channels"]!.AsObject().Select(station => station.Key));
        Assert.Equal(5, Channels(run.Json).Count());
        Assert.Matches("energy.csv: not in .*links.csv, .*\"d\"", run.Error);
        Assert.Matches("other.csv: not in .*links.csv, .*\"C\"", run.Error);
        Assert.Contains("other.csv: no channel for \"c\", \"d\"", run.Error);
    }

    [Theory]
    [InlineData("--stations floors.csv --wifi-stations aps.csv", new[] { 15, 20, 25, 26 })]
    [InlineData("--links links.csv --wifi-links heard.csv --allowed 12,13,17,18,21,22,23", new[] { 21, 22, 23 })]
    public async Task AWifiPlan_KeepsZigbeeOffItsChannels(string options, int[] clear)
    {
        CommandRun run = await RunAsync($"{Zigbee} --wifi-plan aps.csv {options} --json");

        Assert.Equal(clear, Channels(run.Json).Order());
    }

    [Theory]
    [InlineData("", "Give --links, or --stations")]
    [InlineData("--links links.csv --allowed 15,6", "--allowed: \"6\" is no channel of 802.15.4")]
    [InlineData("--links links.csv --max-moves 1", "--max-moves needs --current")]
    [InlineData("--links links.csv --current today.csv --max-moves 1 --method live", "use the method anneal")]
    [InlineData("--links heard.csv", "heard.csv: no table of links between stations")]
    [InlineData("--links today.csv", "today.csv: no header names the columns")]
    [InlineData("--links links.csv --wifi-plan aps.csv", "nothing tells which stations hear these access points")]
    [InlineData("--links links.csv --wifi-stations aps.csv", "--wifi-stations needs --wifi-plan")]
    [InlineData("--links links.csv --picture plan.csv", "--picture")]
    public async Task BadInput_ExitsWith2_AndSaysWhy(string options, string message)
    {
        CommandRun run = await RunAsync($"{Zigbee} {options}");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [SharedFact]
    public async Task ARealMeshTrace_GivesEveryNodeAChannel()
    {
        CommandRun run = await CommandRun.OfAsync(
            [.. $"{Zigbee} --allowed 15 --json --links".Split(' '), Repository.Shared("data/rssi/mercator-grenoble.k7.gz")]);

        Assert.Equal("", run.Error);
        Assert.Equal(50, Channels(run.Json).Count());
    }

    [Fact]
    public async Task Picture_HasARowForEachFloor_AndReplacesAnOlderOne()
    {
        async Task<int> HeightAsync(string options)
        {
            Assert.Equal(0, (await RunAsync($"{Zigbee} --current today.csv --picture plan.png {options}")).ExitCode);
            using var image = SKBitmap.Decode(Path.Combine(_folder.Path, "plan.png"));
            Assert.Contains(SKColor.Parse("#1f77b4"), image.Pixels);
            return image.Height;
        }

        _folder.Write("flat.csv", Files["floors.csv"].Replace("floor", "other"));

        Assert.True(await HeightAsync("--stations floors.csv") > await HeightAsync("--stations flat.csv"));
    }

    [Theory]
    [InlineData("links.csv", "links")]
    [InlineData("energy.csv", "energy")]
    [InlineData("busy.csv", "sites")]
    [InlineData("aps.csv", "sites")]
    [InlineData("heard.csv", "gains")]
    public async Task Inspect_NamesEachKind(string file, string kind) =>
        Assert.Equal(kind, (string)(await RunAsync($"inspect {file} --json")).Json["kind"]!);

    [Fact]
    public async Task NetworkNew_InASharedBand_KeepsDetails_AndNeedsNoPositions()
    {
        async Task<Station> FirstAsync(string options) =>
            NetworkFileReader.Parse((await RunAsync($"network new n --demand 3 {options}")).Output, "n").Stations[0];

        Assert.Equal(
            new Station { Id = "a", X = 0, Y = 0, Z = 2.5, Floor = 0, Demand = 2 },
            await FirstAsync("--preset wifi-5 --sites floors.csv"));
        Assert.Equal(new Station { Id = "c", Demand = 3 }, await FirstAsync("--preset wifi-5 --sites busy.csv"));
        Assert.Equal(
            new Station { Id = "a", X = 0, Y = 0, Z = 2.5, Floor = 0, Demand = 3 },
            await FirstAsync("--preset EU868 --sites floors.csv"));
    }

    private static IEnumerable<int> Channels(JsonNode plan) =>
        plan["channels"]!.AsObject().SelectMany(station => station.Value!.AsArray().GetValues<int>());

    private Task<CommandRun> RunAsync(string line)
    {
        string Located(string word) => Files.TryGetValue(word, out string? text) ? _folder.Write(word, text)
            : Path.GetExtension(word) is ".csv" or ".json" or ".png" ? Path.Combine(_folder.Path, word)
            : word;

        return CommandRun.OfAsync([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Located)]);
    }
}
