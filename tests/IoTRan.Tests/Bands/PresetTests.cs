using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Search;
using IoTRan.Spectrum.Runner;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Bands;

/// <summary>A preset brings its own physics, to a network and to a plan from files alike.</summary>
public sealed class PresetTests
{
    [Theory]
    [InlineData("EU868", 2, 16)]
    [InlineData("US915", 2, 20)]
    [InlineData("802.15.4", -20, 8)]
    [InlineData("wifi-2.4", 0, 20)]
    [InlineData("wifi-5", 0, 13)]
    public async Task Powers_FillThePresetsRange_AndNeverLeaveIt(string preset, double leastDbm, double mostDbm)
    {
        (string Device, string Station, double GainDb)[] gains =
            [.. Enumerable.Range(30, 140).Select(lossDb => ($"{lossDb}", "a", -(double)lossDb))];
        using var file = new ScratchFile(
            $"device,station,gain_db\n{string.Join('\n', gains.Select(row => $"{row.Device},a,{row.GainDb}"))}\n");

        var live = new SlotProblem(GainTable.Of(gains), SpecOf(preset).Slots.Parameters);
        JsonNode plan = (await CommandRun.OfAsync("plan", "slots", file.Name, "--preset", preset, "--json")).Json;

        double[] powersDbm = [.. Enumerable.Range(0, live.DeviceCount).Select(live.PowerDbm)];
        Assert.Equal(leastDbm, powersDbm.Min());
        Assert.InRange(powersDbm.Max(), mostDbm - 1, mostDbm);
        Assert.NotEmpty(live.OutOfReach);
        Assert.Equal(powersDbm, live.DeviceIds.Select(id => (double)plan["devices"]![id]!["power_dbm"]!));
    }

    [Fact]
    public void EveryPreset_HasItsPhysics() =>
        Assert.Equal(SpectrumPresets.Names, BandPhysics.All.Select(band => band.Name));

    [Fact]
    public void ADeviceThatCannotTurnDown_IsPlannedAndScoredAsLoudAsItIs()
    {
        GainTable gains = GainTable.Of([("near", "a", -80.0), ("near", "b", -120), ("far", "b", -135)]);
        var floored = new SlotProblem(gains, SlotParameters.For(BandPhysics.Eu868));
        var unbounded = new SlotProblem(gains, floored.Parameters with { LeastPowerDbm = null });
        var louder = new SlotProblem(gains, floored.Parameters with { LeastPowerDbm = 8 });
        var together = new SlotSchedule(1, [0, 0]);

        Assert.Equal((1, 2), (SlotsOf(unbounded), SlotsOf(louder)));
        Assert.Equal(Decibels.ToLinear(2 - 120 + 117),
            ErrorScorer.Score(floored, together).Interference[0], precision: 9);
        Assert.True(ErrorScorer.Score(louder, together).Errors[0] > 0.5);
    }

    [Fact]
    public void LoudDevicesThatCouldShareASlot_AreNoProofOfABound()
    {
        GainTable gains = GainTable.Of([("0", "a", -60.0), ("0", "b", -100), ("1", "b", -60), ("1", "a", -100)]);
        var problem = new SlotProblem(gains, SlotParameters.For(BandPhysics.Eu868));

        Assert.True(ScheduleChecker.Check(problem, new SlotSchedule(1, [0, 0])).Valid);
        Assert.Single(CliqueBound.Find(problem));
    }

    [Theory]
    [InlineData("""{"max_power_dbm": 20}""", "slots.max_power_dbm: 20 dBm is not legal in EU868. Give at most 16.")]
    [InlineData("""{"min_power_dbm": 17}""", "slots.min_power_dbm: the least power, 17 dBm, is above the most, 16.")]
    [InlineData("""{"max_power_dbm": 0}""", "slots.max_power_dbm: the least power, 2 dBm, is above the most, 0.")]
    public void AnImpossibleRange_IsRefused(string slots, string fault) =>
        Assert.StartsWith(fault, Assert.Single(NetworkValidator.FaultsOf(NetworkOf("EU868", slots))));

    [Fact]
    public void Eu868GatewaysAKilometreApart_ShareOutOnlyTheQuietChannels()
    {
        NetworkSpec spec = SpecOf("EU868");
        var runner =
            new NetworkRunner(spec.Settings, Networks.Reading((_, channel) => channel < 2 ? -117 : -70), seed: 1);

        runner.Apply(spec.RadiusM, [.. spec.Stations.Select(station => (station.Site, 8))]);
        runner.RunSafely(15_000);

        Assert.Equal([0, 1], runner.OnAir("a").Concat(runner.OnAir("b")).Order());
    }

    [Theory]
    [InlineData("{}", "{}", null)]
    [InlineData("""{"noise_dbm": -110, "max_power_dbm": 16}""", """{"noise_dbm": -110}""", 27.0)]
    public void ANetworkStoredWithThePapersModel_GetsItsPresets(string slots, string storedSlots, double? storedMostDbm)
    {
        NetworkSpec spec = SpecOf("EU868", storedSlots);
        SlotParameters paper = SlotParameters.Default with { MostPowerDbm = storedMostDbm };
        var record = new FormatOneRecord(1, spec with { Slots = spec.Slots with { Parameters = paper } });
        string stored = JsonSerializer.Serialize(record, GrainJson.Options);

        FormatOneRecord read = StoredJson.Read<FormatOneRecord>(stored, newestFormat: 1, "The network")!;

        Assert.Equal(SpecOf("EU868", slots).Slots, read.Spec.Slots);
    }

    [Fact]
    public async Task Uplinks_ArePlannedInTheirOwnBand_AndPreamblesOnItsChannels()
    {
        string uplinks = Path.Combine(Repository.Root, "samples/lorawan/chirpstack.ndjson");

        JsonNode slots = (await CommandRun.OfAsync("plan", "slots", uplinks, "--json")).Json;
        CommandRun tooLoud = await CommandRun.OfAsync("plan", "slots", uplinks, "--max-power-dbm", "20");
        JsonNode access = (await CommandRun.OfAsync("plan", "access", uplinks, "--preset", "EU868", "--json")).Json;
        CommandRun tooMany =
            await CommandRun.OfAsync("plan", "access", uplinks, "--preset", "EU868", "--channels", "12");

        Assert.Equal("EU868", (string?)slots["band"]);
        Assert.All(slots["devices"]!.AsObject(), device => Assert.InRange((double)device.Value!["power_dbm"]!, 2, 16));
        Assert.Equal((2, 8, 2), (tooLoud.ExitCode, (int)access["channels"]!, tooMany.ExitCode));
    }

    [Fact]
    public async Task SenseAndChannels_TakeThePresetsThresholdAndRadius()
    {
        using var sites = new ScratchFile("id,x,y\na,0,0\nb,1000,0\n");
        using var energy = new ScratchFile("round,station,channel,dbm\n0,a,0,-70\n0,a,1,-115\n");
        using var rewards = new ScratchFile("station,channel,reward\na,0,1\nb,0,2\n");
        string[] common = ["--stations", sites.Name, "--preset", "EU868", "--json"];

        JsonNode sensed = (await CommandRun.OfAsync(["plan", "sense", "--energy", energy.Name, .. common])).Json;
        JsonNode shared = (await CommandRun.OfAsync(["plan", "channels", "--rewards", rewards.Name, .. common])).Json;

        Assert.Equal(0, (int)Assert.Single(sensed["busy"]!["a"]!.AsArray())!);
        Assert.Equal(1, (int)shared["grants"]!);
    }

    private static int SlotsOf(SlotProblem problem) =>
        SearchScheduler.Run(problem, new SearchOptions()).Schedule.SlotCount;

    private static NetworkSpec SpecOf(string preset, string slots = "{}") =>
        NetworkTranslation.ToSpec(NetworkOf(preset, slots));

    private static Network NetworkOf(string preset, string slots) => Network.Parser.ParseJson($$"""
        {"name": "n", "spectrum": {"preset": "{{preset}}"}, "slots": {{slots}},
         "stations": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1000, "y": 0}]}
        """);

    private sealed record FormatOneRecord(int Format, NetworkSpec Spec);
}
