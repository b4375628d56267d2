using IoTRan.Access;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Allocation;
using IoTRan.Tests.Formats;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Plan;

/// <summary>Small files whose work would grow with the square of their rows are refused by a limit.</summary>
public sealed class CrowdTests : IDisposable
{
    private const int Crowd = 20_000;
    private const string Channels = "channels --stations sites --rewards rewards --radius-m 200";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData($"plan {Channels}", "more than 500 neighbours")]
    [InlineData($"score {Channels} --plan held", "more than 500 neighbours")]
    [InlineData(
        "plan sense --stations sites --energy levels --channels 1 --radius-m 9 --threshold-dbm -62", "500 neighbours")]
    [InlineData("plan access trace --channels 8", "in one slot, and the limit is 10000")]
    [InlineData("plan slots gains", "20000 devices, and the limit is 10000")]
    public async Task CrowdAtOnePoint_IsRefused(string command, string limit)
    {
        string Resolved(string word) => word switch
        {
            "sites" => Write(word, "id,x,y", row => $"s{row},0,0"),
            "rewards" => _folder.Write(word, "station,channel,reward\ns0,0,1"),
            "levels" => _folder.Write(word, "round,station,channel,dbm\n0,s0,0,-90"),
            "held" => _folder.Write(word, "station,channel\ns0,0"),
            "trace" => Write(word, "slot,device", row => $"0,d{row}"),
            "gains" => Write(word, "device,station,gain_db", row => $"d{row},a,-80"),
            _ => word,
        };

        CommandRun run = await CommandRun.OfAsync([.. command.Split(' ').Select(Resolved)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(limit, run.Error);
    }

    [Fact]
    public void Library_RefusesACrowdAsABadArgument()
    {
        IEnumerable<StationSite> sites =
            Enumerable.Range(0, Crowd).Select(site => StationSite.InMetres($"{site}", 0, 0));

        Assert.Throws<ArgumentException>("radiusM", () => SpectrumPlanning.PlanChannels(sites, [new("0", 0, 1)], 200));
    }

    [Fact]
    public void Library_HasTheLimitsOfTheCommand()
    {
        IEnumerable<int> devices = Enumerable.Range(0, Crowd);

        var slots = Assert.Throws<ArgumentException>(
            "gains", () => SlotPlanning.Plan(devices.Select(device => new PathGain($"{device}", "a", -80))));
        var access = Assert.Throws<ArgumentException>(
            "trace",
            () => AccessPlanning.PlanFromTrace(devices.Select(device => new DeviceActivity(0, $"{device}")), 8));

        Assert.All([slots.Message, access.Message], message => Assert.Contains("the limit is 10000", message));
    }

    // With equal or rising rewards, each station of a line waits for the next one.
    [Theory]
    [InlineData(ChannelMethod.Greedy, 0)]
    [InlineData(ChannelMethod.Greedy, 1)]
    [InlineData(ChannelMethod.Ladder, 0)]
    public void LineOfStations_IsPlanned(ChannelMethod method, int risePerStation)
    {
        ChannelPlanResult plan = PlanLine(method, radiusM: 1, risePerStation);

        Assert.True(plan.Check is { Feasible: true, Maximal: true });
        Assert.InRange(plan.Check.Grants, Crowd / 5, (Crowd / 3) + 1);
    }

    [Theory]
    [InlineData(ChannelMethod.Ladder, 30, 1, "up to a sum of 50000000")]
    [InlineData(ChannelMethod.Negotiated, 30, 1, "up to 1000000 stations in all")]
    [InlineData(ChannelMethod.Negotiated, 15, 200, "up to 500000 stations in all")]
    [InlineData(ChannelMethod.Fast, 1, 1, "has not settled in 333 iterations")]
    public void LineBeyondAMethodsLimit_IsRefused(ChannelMethod method, double radiusM, int channels, string limit) =>
        Assert.Contains(limit, Assert.Throws<ArgumentException>(() => PlanLine(method, radiusM, 1, channels)).Message);

    // These inputs never end, and pass 64 MB only long after their list has passed its limit.
    [Theory]
    [InlineData("{\"stations\": [", "{\"id\": \"a\"},\n", "line 20001: \"stations\" has more than 20000 items")]
    [InlineData("{\"stations\": [{\"neighbours\": [", "\"a\",", "\"neighbours\" has more than 65536 items")]
    [InlineData("{\"radius_m\": NaN, \"stations\": [", "{},", "line 1: not valid JSON")]
    public void NetworkFile_IsRefusedWhileItIsRead(string head, string tail, string limit) => Assert.Contains(
        limit, Assert.Throws<BadInputException>(() => NetworkFileReader.Read(Inputs.Endless(head, tail))).Message);

    private static ChannelPlanResult PlanLine(
        ChannelMethod method, double radiusM, int risePerStation, int channels = 1)
    {
        IEnumerable<int> line = Enumerable.Range(0, Crowd);
        return SpectrumPlanning.PlanChannels(
            line.Select(x => StationSite.InMetres($"{x}", x, 0)),
            line.Select(x => new ChannelReward($"{x}", channels - 1, 1 + (risePerStation * x))),
            radiusM,
            demand: 1,
            method);
    }

    private string Write(string name, string header, Func<int, string> row) =>
        _folder.Write(name, string.Join('\n', Enumerable.Range(0, Crowd).Select(row).Prepend(header)));
}
