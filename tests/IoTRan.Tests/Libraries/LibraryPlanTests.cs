using System.Globalization;
using System.Text.Json.Nodes;
using IoTRan.Access;
using IoTRan.Slots;
using IoTRan.Spectrum;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Cli.Plan;
using IoTRan.Tests.Support;
using IoTRan.Uplink;

namespace IoTRan.Tests.Libraries;

/// <summary>The libraries' entry points give the plans that iotran gives for the same input.</summary>
public sealed class LibraryPlanTests
{
    private static StationSite[] Stations =>
        [.. Rows("planning/stations.csv").Select(row => StationSite.InMetres(row[0], Number(row[1]), Number(row[2])))];

    private static PathGain[] Gains => [.. Rows("slots/gains.csv").Select(row => new PathGain(row[0], row[1], Number(row[2])))];

    [Fact]
    public async Task Slots_AreThoseOfTheCommand_InAnyOrderOfRows()
    {
        JsonNode printed = await PlanAsync(
            "slots", Sample("slots/gains.csv"), "--spare", "1", "--seed", "5", "--noise-dbm", "-100", "--headroom", "2");

        SlotPlanResult plan =
            SlotPlanning.Plan(Gains.Reverse(), new() { SpareSlots = 1, Seed = 5, NoiseDbm = -100, Headroom = 2 });

        Assert.True(plan.IsValid);
        Assert.Equal(((int)printed["slots"]!, (int)printed["lower_bound"]!), (plan.SlotCount, plan.LowerBound));
        Assert.Equal(
            Map(printed["devices"], sends => ((string)sends["station"]!, (int)sends["slot"]!, (double)sends["power_dbm"]!)),
            plan.Devices.ToDictionary(each => each.Key, each => (each.Value.Station, each.Value.Slot, each.Value.PowerDbm)));
    }

    [Fact]
    public async Task SharedChannels_AreThoseOfTheCommand()
    {
        const string Links = "building/wifi-links.csv";
        const string Today = "building/wifi-today.csv";
        JsonNode printed = await PlanAsync("share", "--preset", "wifi-2.4", "--links", Sample(Links), "--current", Sample(Today));
        ILookup<string, string[]> heard = Rows(Links).ToLookup(row => row[0]);

        SharedPlanResult plan = SpectrumPlanning.PlanShared("wifi-2.4", Rows(Today).Select(today => new SharedStation(today[0])
        {
            Channel = (int)Number(today[1]),
            NeighboursDbm = heard[today[0]].ToDictionary(row => row[1], row => Number(row[2])),
        }));

        Assert.Equal(Map(printed["channels"], held => (int)held[0]!), plan.Channels);
        Assert.Equal(printed["ranked_moves"]!.AsArray().Select(move => (string)move!["station"]!), plan.Moves);
        Assert.Equal((double)printed["expected_loss"]!, plan.ExpectedLoss);
        Assert.Equal((double)printed["current_expected_loss"]!, plan.CurrentExpectedLoss);
    }

    [Fact]
    public void Slots_NameTheDevicesThatFail_AndThoseOutOfReach()
    {
        PathGain[] gains = [new("a", "s", -70), new("b", "s", -70), new("far", "s", -170), new("alone", "t", -70)];

        SlotPlanResult plan = SlotPlanning.Plan(gains, new() { SlotCount = 1, MaxPowerDbm = 20 });

        Assert.False(plan.IsValid);
        Assert.Equal(["a", "b"], plan.FailingDevices);
        Assert.Equal(["far"], plan.OutOfReach);
        Assert.Equal(0, SlotPlanning.Plan([]).SlotCount);
    }

    [Fact]
    public async Task Bands_AreThoseOfTheCommand()
    {
        JsonNode printed = await PlanAsync("bands", "--stations", Samples.Stations, "--bands", "4", "--seed", "3");

        BandPlanResult plan = SpectrumPlanning.PlanBands(Stations, bands: 4, seed: 3);

        Assert.Equal(Map(printed["bands"], band => (int)band), plan.Bands);
        Assert.Equal(((double)printed["worst_distance_m"]!, true), (plan.WorstDistanceM, plan.IsValid));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    public async Task Channels_AreThoseOfTheCommand(int? demand)
    {
        string[] limit = demand is null ? [] : ["--demand", $"{demand}"];
        JsonNode printed = await PlanAsync([.. Samples.Channels[1..], "--rewards", Sample("planning/rewards.csv"), .. limit]);
        IEnumerable<ChannelReward> rewards =
            Rows("planning/rewards.csv").Select(row => new ChannelReward(row[0], (int)Number(row[1]), Number(row[2])));

        ChannelPlanResult plan = SpectrumPlanning.PlanChannels(Stations, rewards, radiusM: 160, demand);

        Assert.All(Samples.Ids, id => Assert.Equal(printed["channels"]![id].Numbers(), plan.Channels[id]));
        Assert.Equal(((double)printed["reward"]!, true), (plan.Reward, plan.IsValid));
    }

    [Fact]
    public void Channels_AreSharedByDistanceOnTheEarth()
    {
        // At 60 degrees north, a thousandth of a degree of longitude is 56 m.
        StationSite[] stations = [StationSite.InDegrees("a", 60, 10), StationSite.InDegrees("b", 60, 10.001)];
        ChannelReward[] rewards = [new("a", 0, 2), new("b", 0, 1)];

        Assert.Equal(3, SpectrumPlanning.PlanChannels(stations, rewards, radiusM: 50).Reward);
        Assert.Equal(2, SpectrumPlanning.PlanChannels(stations, rewards, radiusM: 60).Reward);
        Assert.Empty(SpectrumPlanning.PlanChannels(stations, [], radiusM: 60).Channels["a"]);
    }

    [Theory]
    [InlineData("access/trace.csv", 3)]
    [InlineData("access/trace.csv", 100)]
    [InlineData("access/pairs.csv", 3)]
    public async Task Access_IsThatOfTheCommand(string file, int channels)
    {
        JsonNode printed = await PlanAsync("access", Sample(file), "--channels", $"{channels}", "--seed", "4");
        IEnumerable<DeviceActivity> trace = Rows(file).Select(row => new DeviceActivity((long)Number(row[0]), row[1]));
        IEnumerable<JointActivity> pairs = Rows(file).Select(row => new JointActivity(row[0], row[1], Number(row[2])));

        AccessPlanResult plan = file.Contains("trace")
            ? AccessPlanning.PlanFromTrace(trace, channels, seed: 4)
            : AccessPlanning.PlanFromPairs(pairs, channels, seed: 4);

        Assert.True(plan.IsValid);
        Assert.Equal(Map(printed["devices"], channel => (int)channel), plan.Channels);
        Assert.Equal(((double)printed["barring"]!, (double?)printed["throughput"]), (plan.Barring, plan.Throughput));
        Assert.Equal((double)printed["collision_weight"]!, plan.CollisionWeight, 1e-12);
        Assert.Equal((double)printed["lower_bound"]!, plan.LowerBound, 1e-12);
    }

    [Fact]
    public async Task Access_ForATarget_IsThatOfTheCommand()
    {
        const string Trace = "access/trace.csv";
        JsonNode printed = await PlanAsync("access", Sample(Trace), "--target", "0.02", "--method", "pairwise-bcd");
        var options = new AccessPlanOptions { Target = 0.02, Method = AccessMethod.PairwiseBcd, HoldsOut = true };
        DeviceActivity[] trace = [.. Rows(Trace).Select(row => new DeviceActivity((long)Number(row[0]), row[1]))];

        AccessPlanResult plan = AccessPlanning.PlanFromTrace(trace, options);

        Assert.Equal(Map(printed["devices"], channel => (int)channel), plan.Channels);
        Assert.Equal((int)printed["channels"]!, plan.ChannelCount);
        Assert.Equal((int)printed["target"]!["proven_least_channels"]!, plan.ProvenLeastChannels);
        Assert.Equal((double)printed["held_out"]!["throughput"]!, plan.HeldOutThroughput);
        Assert.Throws<TargetNotMetException>(
            () => AccessPlanning.PlanFromTrace(trace, new AccessPlanOptions { Target = 0, Method = AccessMethod.Lte }));
    }

    [Fact]
    public async Task Ladder_CountsTheRewards_OrSaysThatItDoesNot()
    {
        string[] ladder =
            [.. Samples.Channels, "--rewards", Sample("planning/rewards.csv"), "--method", "ladder", "--json"];

        CommandRun usual = await CommandRun.OfAsync([.. ladder, "--demand", "1"]);
        CommandRun bare = await CommandRun.OfAsync([.. ladder, "--demand", "1", "--polish", "false"]);

        Assert.True((double)usual.Json["reward"]! > (double)bare.Json["reward"]!);
        Assert.DoesNotContain("Warning", usual.Error);
        Assert.Contains("not at their rewards", bare.Error);
    }

    [Fact]
    public async Task Uplink_IsThatOfTheCommand()
    {
        JsonNode printed = await PlanAsync("uplink", Sample("uplink/plant.json"));
        JsonNode file = JsonNode.Parse(await File.ReadAllTextAsync(Sample("uplink/plant.json")))!;
        IEnumerable<PacketClass> classes = file["classes"]!.AsArray().Select(each => new PacketClass(
            (string)each!["name"]!, (double)each["packet_bytes"]!, (double)each["b"]!, (double)each["a"]!,
            (double)each["beta"]!));
        IEnumerable<AggregatorLoad> aggregators = file["aggregators"]!.AsArray().Select(each =>
            new AggregatorLoad((string)each!["id"]!, Map(each["arrivals"], rate => (double)rate))
            {
                SubcarrierBps = (double)each["subcarrier_bps"]!,
            });

        UplinkPlanResult plan = UplinkPlanning.Plan(new([.. classes], [.. aggregators], ServerBps: 500_000) { Subcarriers = 12 });

        Assert.Equal(Map(printed["subcarriers"], count => (int)count), plan.Subcarriers);
        Assert.Equal(((double)printed["log_utility"]!, true), (plan.LogUtility, plan.IsValid));
        Assert.Equal(
            printed["server"]!.AsArray().Select(part => (double)part!["share"]!), plan.ServerOrders.Select(part => part.Share));
    }

    [Fact]
    public void Uplink_WithOneClass_HasTheLatencyOfOneQueue_AndNoneWithoutTraffic()
    {
        var idle = new UplinkSystem([new("c", PacketBytes: 125, NeedS: 1, SteepnessPerS: 1)], [], ServerBps: 10_000);
        UplinkSystem loaded = idle with { ServerArrivalsPerS = new Dictionary<string, double> { ["c"] = 5 } };

        // It serves ten packets a second, and five arrive.
        Assert.Equal(1 / (10.0 - 5), UplinkPlanning.Plan(loaded).LatenciesS["c"], 1e-9);
        Assert.Equal(0.15, UplinkPlanning.Plan(loaded with { HasFixedPacketSizes = true }).LatenciesS["c"], 1e-9);
        Assert.Empty(UplinkPlanning.Plan(idle).LatenciesS);
        var overload = Assert.Throws<UplinkOverloadException>(() => UplinkPlanning.Plan(loaded with { ServerBps = 5000 }));
        Assert.Contains("must be above the 5000 bit/s", overload.Message);
    }

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", name);

    private static IEnumerable<string[]> Rows(string name) =>
        File.ReadLines(Sample(name)).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Dictionary<string, T> Map<T>(JsonNode? json, Func<JsonNode, T> read) =>
        json!.AsObject().ToDictionary(field => field.Key, field => read(field.Value!));

    private static async Task<JsonNode> PlanAsync(params string[] arguments) =>
        (await CommandRun.OfAsync(["plan", .. arguments, "--json"])).Json;
}
