using System.Text.Json.Nodes;

namespace IoTRan.Tests.Cli.Plan;

public sealed class PlanCommandTests
{
    private static readonly string[] SampleChannels = [.. Samples.Channels, "--rewards", Samples.PathOf("rewards.csv")];

    [Theory]
    [InlineData("coverage")]
    [InlineData("kmeans")]
    [InlineData("lp")]
    [InlineData("exact")]
    [InlineData("random")]
    public async Task Bands_AnyMethod_ListsEveryStationUnderEvenQuotas(string method)
    {
        CommandRun run = await CommandRun.OfAsync([.. Samples.Bands, "--bands", "4", "--method", method, "--json"]);

        JsonObject bands = run.Json["bands"]!.AsObject();
        Assert.Equal(Samples.Ids, bands.Select(station => station.Key));
        Assert.Equal([0, 0, 1, 1, 2, 3], bands.Select(station => (int)station.Value!).Order());
        Assert.True((double)run.Json["z_m"]! >= (double)run.Json["z_bound_m"]!);
        Assert.Equal(method is "lp" or "exact", run.Json["gap"] is not null);
    }

    [Fact]
    public async Task Bands_MoreThanStations_WarnsThatSomeGoUnsensed()
    {
        CommandRun run = await CommandRun.OfAsync([.. Samples.Bands, "--bands", "9"]);

        Assert.Contains("6 stations on 6 bands, by coverage.", run.Output);
        Assert.Contains("nobody senses the bands from 6 up", run.Error);
    }

    [Fact]
    public async Task Sense_Genie_NeedsTheTruthAndScoresPerfectly()
    {
        string[] genie = [.. Samples.Sense, "--method", "genie"];

        CommandRun run = await CommandRun.OfAsync([.. genie, "--truth", Samples.PathOf("truth.csv")]);

        Assert.Contains("Utilisation 100.0% (16 of 16 free found), misdetection 0.0%", run.Output);
        Assert.Equal(2, (await CommandRun.OfAsync(genie)).ExitCode);
    }

    [Theory]
    [InlineData("negotiated")]
    [InlineData("ladder")]
    [InlineData("greedy")]
    [InlineData("degree-greedy")]
    [InlineData("exact")]
    public async Task Channels_DemandOfOne_IsFeasibleAndWithinIt(string method)
    {
        CommandRun run = await CommandRun.OfAsync([.. SampleChannels, "--demand", "1", "--method", method, "--json"]);

        Assert.Equal((0, true), (run.ExitCode, (bool)run.Json["feasible"]!));
        Assert.Equal(Samples.Ids, run.Json["channels"]!.AsObject().Select(station => station.Key));
        Assert.Equal(1, run.Json["channels"]!.AsObject().Max(station => station.Value!.AsArray().Count));
    }

    [Fact]
    public async Task Channels_NoMethod_IsLadderOnlyWithADemand()
    {
        Assert.Contains("by negotiated: feasible.", (await CommandRun.OfAsync(SampleChannels)).Output);
        Assert.Contains("by ladder: feasible.", (await CommandRun.OfAsync([.. SampleChannels, "--demand", "2"])).Output);
    }

    [Fact]
    public async Task Channels_FastOnATie_SaysInfeasibleAndExitsOne()
    {
        using var tie = new ScratchFile("station,channel,reward\nharbour,0,5\nmarket,0,5\n");

        CommandRun run = await CommandRun.OfAsync([.. Samples.Channels, "--rewards", tie.Name, "--method", "fast", "--json"]);

        Assert.Equal((1, false), (run.ExitCode, (bool)run.Json["feasible"]!));
        Assert.Contains("not feasible: channel 0 is held more than once around station \"harbour\"", run.Error);
    }

    [Theory]
    [InlineData("negotiated")]
    [InlineData("ladder")]
    [InlineData("dual")]
    [InlineData("exact")]
    public async Task Channels_NoChannelAvailable_GivesEveryStationNothing(string method)
    {
        using var none = new ScratchFile("station,channel,reward\nharbour,0,0\n");

        CommandRun run = await CommandRun.OfAsync([.. Samples.Channels, "--rewards", none.Name, "--method", method, "--json"]);

        Assert.Equal((0, 0.0), (run.ExitCode, (double)run.Json["reward"]!));
        Assert.Equal(Samples.Ids.Length, run.Json["channels"]!.AsObject().Count);
    }

    [Fact]
    public async Task Channels_BadRow_ExitsTwoUnlessSkipped()
    {
        using var rewards = new ScratchFile("station,channel,reward\nharbour,0,5\nmoon,0,9\n");

        CommandRun refused = await CommandRun.OfAsync([.. Samples.Channels, "--rewards", rewards.Name, "--json"]);
        CommandRun skipped = await CommandRun.OfAsync([.. Samples.Channels, "--rewards", rewards.Name, "--json", "--skip-bad"]);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.StartsWith($"{rewards.Name}, line 3: field \"station\": \"moon\"", refused.Error);
        Assert.Equal((5.0, 1), ((double)skipped.Json["reward"]!, (int)skipped.Json["skipped"]!));
    }
}
