using System.Text.Json.Nodes;
using IoTRan.Cli.Bench;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Studies;
using IoTRan.Studies.Bench;
using IoTRan.Studies.Joined;

namespace IoTRan.Tests.Cli.Bench;

public sealed class BenchTests : IDisposable
{
    private readonly SmallBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task AWorldWithoutDevices_IsScoredOnItsChannels_AndASeedRepeatsAlone()
    {
        const string Grid = "--scenario grid --incumbents 2 --json";
        CommandRun both = await _bench.RunAsync($"{Grid} --seeds 2");
        string[] rows = _bench.Read("runs.csv").Split('\n');
        await _bench.RunAsync($"{Grid} --seeds 1 --seed 2");

        Assert.Equal("""["tuned","paper","local","uncontrolled"]""", both.Json["ways"]!.ToJsonString());
        Assert.Null(both.Json["capacity"]);
        Assert.Contains(
            both.Json["means"]!.AsArray(), mean => $"{mean!["figure"]}" == "held" && mean["low95"] is not null);
        Assert.All(both.Json["plots"]!.AsArray(), plot => Assert.True(File.Exists($"{plot}")));
        Assert.Equal("seed,way,load,figure,value", rows[0]);
        Assert.Equal(
            rows.Where(row => !row.StartsWith("1,", StringComparison.Ordinal)), _bench.Read("runs.csv").Split('\n'));
    }

    [Fact]
    public async Task ALastLoadThatIsCarried_GivesOnlyABound()
    {
        CommandRun run =
            await _bench.RunAsync("--devices 30 --incumbents 0 --method tuned --loads 0.2,0.1 --seeds 1 --json");

        JsonNode capacity = run.Json["capacity"]!["tuned"]!;
        Assert.Equal(0.2, (double?)capacity["at_least"]);
        Assert.Null(capacity["mean"]);
        Assert.Contains("1,tuned,,capacity-at-least,0.2\n", _bench.Read("runs.csv"));
        Assert.Contains("1,tuned,0.1,lost,", _bench.Read("runs.csv"));
    }

    [Theory]
    [InlineData("capacity", "capacity", "capacity")]
    [InlineData("capacity", "capacity-at-least", "capacity-at-least")]
    [InlineData("capacity-below", "capacity", "capacity-below")]
    [InlineData("capacity-below", "capacity-at-least", null)]
    public void TheMeanCapacity_IsNoMoreExactThanAnySeeds(string first, string second, string? expected)
    {
        static Measurement Seed(string name, double load) =>
            (CapacityBounds.Between with { Name = name }).At("a", load);

        Point? mean = CapacityBounds.Summarise([Seed(first, 1), Seed(second, 2)]).SingleOrDefault();

        Assert.Equal(expected, mean?.Place.Chart.Name);
        Assert.Equal(expected == "capacity", mean?.Margin95 is not null);
    }

    [Fact]
    public void EveryChange_ReachesTheNetwork()
    {
        const string Text = "paper,sensing=rotating,channels=dual,slots=search,access=exact-bcd,uplink=prices";
        EmulationSettings settings = JoinedCity.UsualSettings(stations: 1, load: 1, seed: 1);

        Way way = new WayParser(Text, new Dictionary<string, ProgramStart>(), settings.Devices).Read();

        var network = EmulatedNetwork.Describe(new Inhabitants(settings), way.Contender);
        string[] methods = [network.Slots.Method, network.Access.Method, network.Uplink.Method];
        Assert.Equal(["paper", "rotating", "dual"], [network.Profile, network.Sensing, network.Allocation]);
        Assert.Equal(["search", "exact-bcd", "prices"], methods);
    }

    [Theory]
    [InlineData("--method best", "Start with one of tuned, paper, local, uncontrolled")]
    [InlineData("--method slots=best", "Give one of search, sig-sdp, or the name of a --program.")]
    [InlineData("--method tuned,colour=red", "with one of sensing, allocation (or channels), sharing")]
    [InlineData("--method local,slots=search", "local has no controller")]
    [InlineData("--method channels=fast,allocation=dual", "allocation is given twice")]
    [InlineData("--method slots=search,without=slots", "without=slots switches off")]
    [InlineData("--method slots=search --devices 0", "the world has no periodic devices")]
    [InlineData("--method allocation=dual,sharing=reuse", "allocation=dual,sharing=reuse: The emulated network's")]
    [InlineData("--loads 1,none", "--loads: \"none\" will not do")]
    [InlineData("--loads 1,2 --devices 0", "--loads: the world has no event-driven devices")]
    [InlineData("--program method.py", "Give a name and a command")]
    [InlineData("--program search=method.py", "there is a method \"search\" already")]
    [InlineData("--program mine=method.py", "--program mine: no way uses it")]
    [InlineData("--program mine=method.py --method mine", "Say what the program decides")]
    [InlineData("--program mine=./no-such-program --method slots=mine", "mine: cannot start \"./no-such-program\"")]
    public async Task BadInput_IsExplained(string options, string expected)
    {
        CommandRun run = await _bench.RunAsync(options);

        Assert.Contains(expected, run.Error);
        Assert.Equal(2, run.ExitCode);
    }
}
