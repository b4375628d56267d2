using IoTRan.Api;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Cli;
using static IoTRan.Tests.Bands.BandNetworks;

namespace IoTRan.Tests.Bands;

public sealed class BandFileTests
{
    [Theory]
    [InlineData(Zigbee, 16, 16, 26, 2480e6, 13_000)]
    [InlineData(Wifi24, 13, 3, 11, 2462e6, 2000)]
    [InlineData(Wifi5, 25, 9, 165, 5825e6, 2000)]
    public void AStandardBand_IsShared_UnderItsOwnNumbers(
        string spectrum, int channels, int allowed, int highest, double centreHz, long outageMs)
    {
        StationSettings settings = SpecOf(spectrum).Settings;

        Assert.Equal((channels, allowed, highest), (settings.Plan.Count, settings.Allowed!.Count, settings.Allowed.Max()));
        Assert.Equal(centreHz, settings.Plan.CentreHz(highest));
        Assert.Equal(new MoveRules(MoveRules.UsualMinStayMs, outageMs, MoveRules.UsualWaitMs), settings.Sharing);
    }

    [Fact]
    public void AnyOtherSpectrum_IsExclusive_UnlessTheFileSaysShared()
    {
        NetworkSpec plain = SpecOf(Grid);

        Assert.Equal((null, null), (plain.Settings.Sharing, plain.Settings.Allowed));
        Assert.DoesNotContain("sharing", plain.Document);
        Assert.Equal(13_000, SpecOf(Grid, Shared).Settings.Sharing!.OutageMs);
    }

    [Theory]
    [InlineData(Zigbee, """ "moves": {"min_stay_ms": 0, "outage_ms": 0, "wait_ms": 0}, "profile": "paper", "round_ms": 50, """)]
    [InlineData(Wifi5 + """, "allowed": [100, 36]""", Exclusive)]
    [InlineData(Grid + """, "allowed": [2], "channels_per_band": 2""", Shared)]
    public void AnExport_AppliesAsTheSameNetwork(string spectrum, string more)
    {
        NetworkSpec spec = SpecOf(spectrum, more, """{"id": "a", "x": 1, "y": 2, "z": 7.5, "floor": -1}""");

        string exported = NetworkFileWriter.Write(NetworkTranslation.ToNetwork(spec));
        NetworkSpec again = NetworkTranslation.ToSpec(NetworkFileReader.Parse(exported, "export"));

        Assert.Equal((spec.Document, spec.Settings), (again.Document, again.Settings));
        Assert.Equal((7.5, -1), (again.Stations[0].HeightM, again.Stations[0].Floor));
        Assert.DoesNotMatch("_ms\": \"", exported);
    }

    [Theory]
    [InlineData(Zigbee + """, "allowed": [5]""", "", "5 is no channel of 802.15.4. Give one of its channels, 11 to 26")]
    [InlineData(Wifi5 + """, "allowed": [37]""", "", "36 to 64, 100 to 144 and 149 to 165, in steps of 4")]
    [InlineData(Grid + """, "allowed": [8]""", "", "spectrum.allowed[0]: 8 is out of range")]
    [InlineData(Zigbee + """, "allowed": [4000000000]""", Exclusive, "spectrum.allowed[0]")]
    [InlineData(Zigbee + """, "allowed": [11, 11]""", "", "spectrum.allowed[1]: channel 11 is listed twice")]
    [InlineData(Zigbee + """, "allowed": []""", "", "spectrum.allowed: the list is empty")]
    [InlineData(Zigbee + """, "channels_per_band": 4""", "", "spectrum.channels_per_band")]
    [InlineData(Zigbee, """ "sharing": "both", """, "sharing: \"both\" is unknown")]
    [InlineData(""" "preset": "zigbee" """, """ "moves": {}, """, "spectrum.preset: \"zigbee\" is unknown")]
    [InlineData(""" "start_hz": 1, "channel_hz": 1, "channels": 257 """, Shared, "sharing: a shared network has at most 256")]
    [InlineData(Zigbee, """ "allocation": "ladder", """, "allocation: means nothing unless the network is exclusive")]
    [InlineData(Zigbee, """ "sensing": "rotating", """, "sensing: means nothing")]
    [InlineData(Zigbee, """ "assignment": "kmeans", """, "assignment: means nothing")]
    [InlineData(Zigbee, """ "hold_off_ms": 5, """, "hold_off_ms: means nothing")]
    [InlineData(Zigbee, """ "slots": {"channel": 11}, """, "slots.channel: means nothing")]
    [InlineData(Zigbee, """ "moves": {"outage_ms": -1}, """, "moves.outage_ms: -1 is not allowed")]
    [InlineData(Grid, """ "sharing": "reuse", "allocation": "fast", """, "allocation: means nothing")]
    [InlineData(Grid, """ "sharing": "reuse", "profile": "paper", """, "profile: to reuse channels, each radio")]
    [InlineData(Grid, """ "moves": {}, """, "moves: means nothing unless the network is shared")]
    [InlineData(Wifi24 + """, "allowed": [1, 4]""", Exclusive, "spectrum.allowed: channels 1 and 4 overlap")]
    [InlineData(Wifi24, Exclusive + """ "slots": {"channel": 2}, """, "slots.channel: channel 2 is not allowed")]
    [InlineData(Zigbee, Exclusive + """ "profile": "paper", """, "profile: in 802.15.4 each radio measures all")]
    [InlineData(Zigbee, """ "controls": {"blocks": [{"channel": 5}]}, """, "controls.blocks[0].channel: 5 is no channel")]
    public void ABadSetting_IsNamedAlone(string spectrum, string more, string fault)
    {
        string message = Assert.Throws<BadInputException>(() => NetworkOf(spectrum, more)).Message;

        Assert.Contains(fault, Assert.Single(message.Split('\n')));
    }

    [Theory]
    [InlineData("""{"id": "a", "floor": 1.5}""", "", "stations[0].floor")]
    [InlineData("""{"id": "a", "x": 1}""", "", "stations[0].y")]
    [InlineData("""{"id": "a"}""", Exclusive, "no position")]
    public void ABadPlace_IsNamed(string station, string more, string fault) =>
        Assert.Contains(fault, Assert.Throws<BadInputException>(() => NetworkOf(Zigbee, more, station)).Message);

    [Fact]
    public void StationsWithNoPosition_AreNobodysNeighboursByDistance()
    {
        NetworkSpec spec = SpecOf(Zigbee, stations: $$"""{"id": "c"}, {{Pair}}, {"id": "d"}""");

        var topology = new Topology(
            spec.Settings, spec.RadiusM, [.. spec.Stations.Select((station, at) => new PlacedStation(at, station))]);
        Dictionary<string, Neighbour[]> lists = topology.NeighbourLists();

        Assert.Equal(["", "b", "a", ""], lists.Values.Select(list => string.Concat(list.Select(each => each.Id))));
    }

    [Fact]
    public void ADenseBuilding_IsTooCrowdedOnlyToBeExclusive()
    {
        string stations = string.Join(',', Enumerable.Range(0, 300).Select(at => $$"""{"id": "{{at}}", "x": 0, "y": 0}"""));

        Assert.Empty(NetworkValidator.Check(NetworkOf(Zigbee, stations: stations)));
        Assert.Contains("neighbours", Assert.Throws<BadInputException>(() => NetworkOf(Zigbee, Exclusive, stations)).Message);
    }

    [Fact]
    public async Task NetworkNew_WritesAFileThatInspectCountsByItsChannels()
    {
        using var sites = new ScratchFile("id,x,y\na,0,0\nb,10,0\n");
        string[] command = ["network", "new", "floor", "--sites", sites.Name, "--preset", "wifi-5", "--allowed"];

        CommandRun made = await CommandRun.OfAsync([.. command, "36,100"]);
        using var file = new ScratchFile(made.Output);

        Assert.Equal([36u, 100u], NetworkFileReader.Parse(made.Output, "new").Spectrum.Allowed);
        Assert.Equal(25, (int)(await CommandRun.OfAsync("inspect", file.Name, "--json")).Json["channels"]!);
        Assert.Contains("--allowed: \"x\" is not a channel", (await CommandRun.OfAsync([.. command, "36,x"])).Error);
    }
}
