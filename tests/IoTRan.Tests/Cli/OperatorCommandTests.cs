using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Tests.Api;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli;

[Collection(LiveTests.Name)]
public sealed class OperatorCommandTests : IAsyncLifetime, IAsyncDisposable
{
    private static readonly string Sample = Path.Combine(Repository.Root, "samples", "lab.json");

    private readonly FakeSilo _silo = new();

    public Task InitializeAsync() => _silo.StartAsync();

    public ValueTask DisposeAsync() => _silo.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public async Task Export_AfterApply_GivesTheSameNetwork()
    {
        CommandRun apply = await RunAsync("network", "apply", Sample);
        CommandRun export = await RunAsync("network", "export", "lab");

        Assert.StartsWith("Created lab: 2 stations, 8 channels.\nStored, but not yet in force", apply.Output);
        Assert.Equal("Warning: a warning\n", apply.Error);
        Assert.Equal(NetworkFileReader.Parse(File.ReadAllText(Sample), Sample), NetworkFileReader.Parse(export.Output, "export"));
    }

    [Fact]
    public async Task Apply_APreset_CountsItsChannels()
    {
        using var file = new ScratchFile("""
            {"name": "lora", "spectrum": {"preset": "EU868"}, "stations": [{"id": "a", "x": 0, "y": 0}]}
            """);

        Assert.StartsWith("Created lora: 1 station, 8 channels.", (await RunAsync("network", "apply", file.Name)).Output);
    }

    [Fact]
    public async Task Apply_RefusedByTheSilo_ExitsTwoWithEveryFault()
    {
        using var file = new ScratchFile(File.ReadAllText(Sample).Replace("\"lab\"", "\"refused\""));

        Assert.Equal(new CommandRun(2, "", "first fault\nsecond fault\n"), await RunAsync("network", "apply", file.Name));
    }

    [Fact]
    public async Task Export_UnknownNetwork_ExitsOne() =>
        Assert.Equal(new CommandRun(1, "", "There is no network x.\n"), await RunAsync("network", "export", "x"));

    [Fact]
    public async Task Status_Json_HasZerosAndPlainNumbers()
    {
        var json = (await RunAsync("status", "lab", "--json")).Json;

        Assert.Equal((2, 0, false), ((int)json["stations"]!, (int)json["reporting"]!, (bool)json["converged"]!));
        Assert.Equal((3, 3), ((int)json["refused_reports"]!, (int)json["refused_by_reason"]!["unreadable"]!));
    }

    [Fact]
    public async Task Status_FirstSiloAbsent_AsksTheSecond()
    {
        using var dead = new DeadAddress();

        CommandRun alone = await CommandRun.OfAsync("status", "lab", "--server", $"{dead.Address}");
        CommandRun both = await CommandRun.OfAsync("status", "lab", "--server", $"{dead.Address},{_silo.Address}");

        Assert.Equal((1, 0), (alone.ExitCode, both.ExitCode));
        Assert.StartsWith("No silo answers", alone.Error);
    }

    [Theory]
    [InlineData(4u, """{"channels":{"2":[0,1,2],"9":[],"10":[4]},"reward":3,"feasible":true}""")]
    [InlineData(2u, """{"channels":{"2":[0,1,2],"9":[],"10":[2]},"reward":3,"feasible":false}""")]
    public async Task ShowChannels_HoldersWithANeighbourInCommon_MustDiffer(uint channel, string expected)
    {
        _silo.Operator.Stations.AddRange(
            new StationView { Id = "10", Neighbours = { "9" }, Channels = { channel }, Reward = 1 },
            new StationView { Id = "9", Neighbours = { "10", "2" } },
            new StationView { Id = "2", Neighbours = { "9" }, Channels = { 0, 1, 2 }, Reward = 2 });

        Assert.StartsWith(expected.TrimEnd('}'), (await RunAsync("show", "lab", "channels", "--json")).Output);
    }

    [Theory]
    [InlineData("bands --json", """{"bands":{"10":0,"a":1}}""")]
    [InlineData("sense --json --station a", """{"free":{"a":[0,3,4,5]},"busy":{"a":[]}}""")]
    [InlineData("sense --station a", "station  free    busy\na        0, 3-5  none")]
    public async Task Show_EachView_PrintsThePlan(string arguments, string expected)
    {
        _silo.Operator.Stations.AddRange(new() { Id = "a", Band = 1, Free = { 0, 3, 4, 5 } }, new() { Id = "10" });

        Assert.Equal(expected + "\n", (await RunAsync(["show", "lab", .. arguments.Split(' ')])).Output);
    }

    [Fact]
    public async Task New_SiteList_PrintsANetworkFile()
    {
        using var sites = new ScratchFile("name,lon,lat\nroof,8.5,47.3\n");
        string[] options = "--start-hz 863e6 --channel-hz 2e5 --channels 35 --threshold-dbm -90 --demand 2".Split(' ');

        CommandRun run = await CommandRun.OfAsync(["network", "new", "city", "--sites", sites.Name, .. options]);

        Network network = NetworkFileReader.Parse(run.Output, "new");
        Assert.Equal((863e6, -90.0), (network.Spectrum.StartHz, network.ThresholdDbm));
        Assert.Equal(new Station { Id = "roof", Latitude = 47.3, Longitude = 8.5, Demand = 2 }, network.Stations.Single());
    }

    [Fact]
    public async Task Cluster_NoGateway_ExitsOne()
    {
        using var dead = new DeadAddress();

        CommandRun run = await CommandRun.OfAsync("cluster", "--gateway", dead.Address.Authority);

        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("No silo answers", run.Error);
    }

    [Theory]
    [InlineData("network", "apply, list")]
    [InlineData("stauts lab", "\"stauts\"")]
    [InlineData("show lab everything", "'bands'")]
    [InlineData("status lab --server localhost:5051", "http://localhost:5051")]
    [InlineData("network apply no-such-file.json", "no such file")]
    [InlineData("cluster --gateway nowhere", "HOST:PORT")]
    public async Task AnyCommand_BadArguments_ExitsTwoWithAPlainMessage(string arguments, string hint)
    {
        CommandRun run = await CommandRun.OfAsync(arguments.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(hint, run.Error);
        Assert.InRange(run.Error.Count('\n'), 1, 2);
    }

    private Task<CommandRun> RunAsync(params string[] arguments) =>
        CommandRun.OfAsync([.. arguments, "--server", $"{_silo.Address}"]);
}
