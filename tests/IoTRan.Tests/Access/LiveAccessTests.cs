using System.Text.Json.Nodes;
using IoTRan.Access.Live;
using IoTRan.Radio.Traffic;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Access;

/// <summary>The silo, the feed and the emulator as real processes.</summary>
[Collection(LiveTests.Long)]
public sealed class LiveAccessTests(SharedSilo shared) : IClassFixture<SharedSilo>
{
    private const string Station = """{"id": "a", "x": 0, "y": 0, "demand": 3}""";
    private const string TwoDevices =
        """{"station": "a", "activity": {"slots": 5, "active": [{"slot": 1, "devices": ["x", "y"]}]}}""";

    private static readonly GroupTraffic Groups = new(24, GroupSize: 6, WakeChance: 0.1);

    private SiloProcess Silo => shared.Process;

    [Theory]
    [InlineData("tuned", "anneal")]
    [InlineData("paper", "pairwise-bcd")]
    public async Task AStation_DecidesAsTheLibraryDoes_AndSendsOnlyChanges(string profile, string method)
    {
        await ApplyAsync(profile, """{"channels": 6, "epoch_slots": 300}""", profile);
        using RunningProgram feed = Silo.Iotran("feed", profile, "-");
        var station = new FedStation(Silo, feed, profile, "a");
        LiveMethod expected = profile == "paper" ? LiveMethod.PairwiseBcd : LiveMethod.Anneal;
        var twin = new AccessLoop(new LoopOptions { EpochSlots = 300, Method = expected }, PreambleTable.Empty(6));
        var cell = new SimulatedCell(Groups, Sight.Everything, seed: 1);

        List<double> barrings = [];
        foreach (double wakeChance in new[] { 0.1, 0.9, 0.1 })
        {
            cell.Traffic = Groups with { WakeChance = wakeChance };
            ActivityWindow window = cell.Play(twin.Table, 300).Window;
            twin.Add(window);
            twin.Settle();
            station.Write(window);
            await station.SettleAsync(epochs: barrings.Count + 1);
            Assert.False(station.Table.DiffersFrom(twin.Table));
            barrings.Add(station.Table.Barring);
        }

        JsonNode shown = await Silo.JsonAsync("show", profile, "access", "--station", "a");
        Assert.Equal([false, true, false], barrings.Select(barring => barring < 0.5));
        Assert.Empty(station.Updates[^1]["moved"]!.AsObject());
        Assert.Equal((6, 1, method), ((int)shown["channels"]!, (double)shown["barring"]!, (string?)shown["method"]));
        Assert.Equal(twin.Table.ChannelOf, shown["devices"]!.AsObject().ToDictionary(each => each.Key, each => (int)each.Value!));
        Assert.InRange(
            (double)shown["collision_weight"]!, (double)shown["lower_bound"]!, (double)shown["uniform"]!["collision_weight"]!);
    }

    [Fact]
    public async Task AFloodOfEpochs_IsAllPlanned_AndThePlanOutlivesTheSilo()
    {
        await ApplyAsync("stored", """{"channels": 6, "epoch_slots": 100}""");
        using RunningProgram feed = Silo.Iotran("feed", "stored", "-");
        var station = new FedStation(Silo, feed, "stored", "a");
        var cell = new SimulatedCell(Groups with { WakeChance = 0.8 }, Sight.Everything, seed: 1);
        feed.WriteLine("""{"station": "a", "activity": {"slots": 5, "active": [{"slot": 5, "devices": ["x"]}]}}""");
        for (int epoch = 0; epoch < 20; epoch++)
        {
            station.Write(cell.Play(station.Table, 100).Window);
        }

        await station.SettleAsync(epochs: 20);
        feed.EndInput();
        Assert.Equal(0, await feed.ExitCodeAsync());

        await Silo.StartAsync();
        using RunningProgram late = Silo.Iotran("feed", "stored", "-", "--station", "a");
        var again = new FedStation(Silo, late, "stored", "a");
        await again.SettleAsync(epochs: 0);

        Assert.Contains("line 1: refused: activity.active[0].slot", feed.Errors);
        Assert.Equal((24, true), (again.Table.ChannelOf.Count, again.Table.Barring < 1));
        Assert.False(again.Table.DiffersFrom(station.Table));
    }

    [Fact]
    public async Task Preambles_FollowTheGrantsAndThenTheSettings_AndGoWithTheNetwork()
    {
        await ApplyAsync("granted", "{}");
        using var feed = new LiveFeed(Silo, "granted");
        var station = new FedStation(Silo, feed.Program, "granted", "a");

        feed.Write(TwoDevices);
        await Patience.UntilAsync(() => station.Table is { Channels: 4, ChannelOf.Count: 2 });
        feed.Measure("a", -95, -95, -95, -95);
        await Patience.UntilAsync(() => station.Table.Channels == 3);
        await ApplyAsync("granted", """{"channels": 1}""");
        await Patience.UntilAsync(() => station.Table.Channels == 1);
        Assert.Equal([0, 0], station.Table.ChannelOf.Values);

        await Patience.UntilAsync(async () => !(bool)(await Silo.GetAsync("/v1/networks/granted/status"))["changing"]!);
        await Silo.JsonAsync("network", "delete", "granted");
        await ApplyAsync("granted", """{"channels": 1}""");
        await Patience.UntilAsync(() => station.Table.ChannelOf.Count == 0);
    }

    [Fact]
    public async Task Activity_SetsTheDemand_AndALostChannelIsLeftInTheNextLine()
    {
        const string Learning = """{"id": "a", "x": 0, "y": 0}""";
        await Silo.ApplyAsync(SharedSilo.Network("joined", Learning, """ "access": {"max_channels": 3}, """));
        using var feed = new LiveFeed(Silo, "joined");
        var station = new FedStation(Silo, feed.Program, "joined", "a");
        int[] Carriers(JsonNode update) => [.. (update["carriers"]?.AsArray() ?? []).Select(channel => (int)channel!)];

        feed.Measure("a", -95, -95, -95, -48);
        station.Write(new SimulatedCell(Groups, Sight.Everything, seed: 1).Play(PreambleTable.Empty(12), 100).Window);
        await Patience.UntilAsync(() => feed.ChannelsOf("a").Length == 3);
        await station.SettleAsync(epochs: 0);
        await Patience.UntilAsync(() => station.Table.Channels == 3 && Carriers(station.Updates[^1]).Distinct().Count() == 3);
        int told = station.Updates.Count;
        feed.Measure("a", -48, -95, -95, -48);
        await Patience.UntilAsync(() => station.Table.Channels == 2);

        Assert.Equal([1, 2], Carriers(station.Updates[told]).Distinct().Order());
        Assert.Equal([1, 2], Carriers(station.Updates[^1]).Order());
        Assert.Equal(3, (int)(await Silo.JsonAsync("show", "joined", "access", "--station", "a"))["needed_channels"]!);
    }

    [Fact]
    public async Task DevicesThatTwoStationsHear_GetOrdersFromOne_AndFromTheOtherOnceThatIsDead()
    {
        await Silo.ApplyAsync(SharedSilo.Network("owned", Station + """, {"id": "b", "x": 50, "y": 0}"""));
        using RunningProgram dying = Silo.IotranProcess("feed", "owned", "-");
        using RunningProgram lasting = Silo.Iotran("feed", "owned", "-");
        var a = new FedStation(Silo, dying, "owned", "a");
        var b = new FedStation(Silo, lasting, "owned", "b");

        dying.WriteLine("""{"station": "a", "heard": [{"device": "p", "gain_db": -80}]}""");
        lasting.WriteLine("""{"station": "b", "heard": [{"device": "p", "gain_db": -90}]}""");
        dying.WriteLine(TwoDevices);
        await Patience.UntilAsync(() => a.Table.ChannelOf.Count == 2);
        b.Write(ActivityWindow.Of(5, isCensored: false, [(1, ["x", "y", "z"], 0)]));
        await Patience.UntilAsync(() => b.Table.ChannelOf.Count > 0);
        Assert.Equal(["z"], b.Table.ChannelOf.Keys);

        dying.Kill();
        await Patience.UntilAsync(() => b.Table.ChannelOf.Count == 3);
        await Patience.UntilAsync(
            async () => (string?)(await Silo.GetAsync("/v1/networks/owned/slots?station=b"))["schedules"]!.AsArray()
                .FirstOrDefault()?["devices"]!.AsArray().FirstOrDefault()?["device"] == "p");
        Assert.Empty((await Silo.GetAsync("/v1/networks/owned/stations/a/access"))["devices"]!.AsObject());
    }

    [Fact]
    public async Task TheEmulatorsDevices_AreHeardAndPlanned()
    {
        const string Options = "--scenario grid --stations 2 --incumbents 0 --devices 40 --preambles 12 --access-slots 200";
        using RunningProgram emulator = Silo.Iotran(["emulate", "--network", "cells", .. Options.Split(' ')]);
        await Patience.UntilAsync(() => emulator.Errors.Contains("Emulating"));
        string id = (string)(await Silo.GetAsync("/v1/networks/cells"))["stations"]![0]!["id"]!;
        Task<JsonNode> PlanAsync() => Silo.GetAsync($"/v1/networks/cells/stations/{id}/access");

        // The throughput is known as soon as an epoch is learned, and the devices only once their plan is stored.
        await Patience.UntilAsync(async () => await PlanAsync() is var seen
            && (double?)seen["throughput"] > 0.1 && seen["devices"]?.AsObject().Count >= 5);

        JsonNode plan = await PlanAsync();
        Assert.Equal((true, 12), ((bool)plan["censored"]!, (int)plan["channels"]!));
        Assert.InRange(plan["devices"]!.AsObject().Count, 5, 35);
    }

    private Task<JsonNode> ApplyAsync(string name, string access, string profile = "tuned") =>
        Silo.ApplyAsync(SharedSilo.Network(name, Station, $""" "profile": "{profile}", "access": {access}, """));
}
