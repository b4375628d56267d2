using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Tests.Grains;
using IoTRan.Tests.Spectrum;
using static IoTRan.Tests.Bands.BandNetworks;

namespace IoTRan.Tests.Bands;

public sealed class BandControlTests
{
    private const string TwoAllowed = Zigbee + """, "allowed": [15, 20]""";

    [Fact]
    public void Neighbours_MayBePinnedToOneChannel_ButOnlyToAnAllowedOne()
    {
        NetworkSpec spec = Edited(SpecOf(TwoAllowed), new() { Pin = new Pin { Station = "a", Channel = 15 } });
        spec = Edited(spec, new() { Pin = new Pin { Station = "b", Channel = 15 } });

        StationControls second = spec.Controls.Channels.ByStation(NetworkRecordTests.InForce(spec).Topology.InForce)("b");

        Assert.Equal([15], second.Pinned);
        Assert.Empty(second.PinnedNearby);
        Assert.Contains(
            "channel 11 is not allowed. Give one of [15, 20]",
            RefusalOf(spec, new() { Pin = new Pin { Station = "a", Channel = 11 } }));
    }

    [Fact]
    public void ABlock_NamesTheStandardsChannel_AndMayLeaveOnlyADrainedStationNothing()
    {
        var last = new ChangeControlsRequest { Block = new Block { Station = "b", Channel = 20 } };
        NetworkSpec spec = Edited(SpecOf(TwoAllowed), new() { Block = new Block { Channel = 15 } });

        Assert.Equal([new ChannelBlock(15)], spec.Controls.Channels.Blocks);
        Assert.Contains("11 to 26", RefusalOf(spec, new() { Block = new Block { Channel = 5 } }));
        Assert.Contains("leave station \"b\" no allowed channel. To silence a station, drain it", RefusalOf(spec, last));

        NetworkSpec drained = Edited(Edited(spec, new() { Drain = "b" }), last);
        Assert.Contains("Unblock one first", RefusalOf(drained, new() { Undrain = "b" }));
    }

    [Fact]
    public void Blocks_InAFileOrCarriedOver_MustLeaveAChannel_UnlessTheNetworkIsExclusive()
    {
        const string Both = """ "controls": {"blocks": [{"channel": 15}, {"channel": 20}]}, """;
        OperatorControls blocks = NetworkOf(TwoAllowed, Exclusive + Both).Controls;

        Assert.Contains("drain", Assert.Throws<BadInputException>(() => NetworkOf(TwoAllowed, Both)).Message);
        Assert.Contains(
            "drain", Assert.Throws<EditRefusedException>(() => ControlEdit.CarriedOver(blocks, NetworkOf(TwoAllowed), [])).Message);
    }

    [Fact]
    public void APin_IsLiftedWithAWarning_WhenItsChannelIsNoLongerAllowed()
    {
        var pinned = new OperatorControls { Pins = { new Pin { Station = "a", Channel = 11 } } };
        List<string> warnings = [];

        Assert.Empty(ControlEdit.CarriedOver(pinned, NetworkOf(TwoAllowed), warnings).Pins);
        Assert.Contains("pin of channel 11", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("")]
    [InlineData(""" "profile": "paper", "sensing": "rotating", """)]
    public void AnExclusiveNetwork_GrantsOnlyAllowedChannels_AndJudgesOnlyRealOnes(string more)
    {
        var quiet = new EnergyReport(11, [.. Enumerable.Repeat(Networks.QuietDbm, 16)]);
        var runner = new NetworkRunner(SpecOf(TwoAllowed, Exclusive + more).Settings, (_, _, _) => quiet);

        runner.Apply(Networks.SpacingM, Networks.Line(stations: 2, demand: 4));
        runner.RunSafely(6000);

        Assert.Equal([15, 20], runner.OnAir("0").Union(runner.OnAir("1")));
        Assert.Equal(Enumerable.Range(11, 16), runner.NodeOf("0").Sensor.Verdicts.Free);
        Assert.Empty(runner.NodeOf("0").Sensor.Verdicts.Busy);
    }

    private static NetworkSpec Edited(NetworkSpec spec, ChangeControlsRequest change) => new ControlEdit(spec, change).Spec;

    private static string RefusalOf(NetworkSpec spec, ChangeControlsRequest change) =>
        Assert.Throws<EditRefusedException>(() => Edited(spec, change)).Message;
}
