using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Tests.Emulator.Radios;

public sealed class UncontrolledRadiosTests
{
    // The expected figures are an independent prototype's, for a detector that believes one fresh sample.
    [Theory]
    [InlineData(0, 0.984, 0.228)]
    [InlineData(300, 0.992, 0.227)]
    public async Task Verdicts_OnTheGrid_MatchTheSingleSampleDetector(int toggleRounds, double utilisation, double misdetection)
    {
        var tally = new BlockTally(channels: 4);
        for (int seed = 1; seed <= 40; seed++)
        {
            var world = new World(new(Scenario.Grid with { ToggleRounds = toggleRounds }, seed));
            var radios = new UncontrolledRadios(world, new Receivers(world));
            for (int round = 0; round < 40; round++)
            {
                world.NextRound();
                await radios.MeasureAsync(round, default);
                for (int station = 0; station < 100 && round >= 3; station++)
                {
                    tally.Add(world.BusyAt(station), radios.FreeAt(station), radios.ChannelsOf(station));
                }
            }
        }

        Assert.Equal(utilisation, tally.Utilisation!.Value, tolerance: 0.003);
        Assert.Equal(misdetection, tally.Misdetection!.Value, tolerance: 0.025);
    }

    [Fact]
    public async Task Channels_EveryRound_LookFreeAndFillTheDemand()
    {
        var world = new World(new(Scenario.Grid with { Demand = 2, ThresholdDbm = -82 }));
        var radios = new UncontrolledRadios(world, new Receivers(world));
        for (int round = 0; round < 30; round++)
        {
            await radios.MeasureAsync(round, default);
            for (int station = 0; station < 100; station++)
            {
                ChannelSet free = radios.FreeAt(station);
                ChannelSet held = radios.ChannelsOf(station);
                Assert.True(held.IsSubsetOf(free));
                Assert.Equal(Math.Min(2, free.Count), held.Count);
            }
        }

        Assert.True(radios.Overlaps > 0);
    }

    [Fact]
    public async Task Radios_EndOnTheQuietestBand_OrOneAsGood()
    {
        var world = new World(new(Scenario.City with { Stations = 20, ToggleRounds = 0 }));
        var radios = new UncontrolledRadios(world, new Receivers(world));
        for (int round = 0; round < 100; round++)
        {
            await radios.MeasureAsync(round, default);
        }

        Assert.All(Enumerable.Range(0, 20), station =>
        {
            double DbmOf(int band) => Decibels.FromLinear(world.MeanPowerMw(station, band));
            int held = Assert.Single(radios.ChannelsOf(station).Select(world.Plan.BandOf).Distinct());
            Assert.InRange(DbmOf(held) - Enumerable.Range(0, world.Plan.Bands).Min(DbmOf), 0, 2.5);
        });
    }

    [Fact]
    public void ARadio_WatchesItsBand_AndLeavesItAtOnceWhenItIsNoisy_ThoughStillFree()
    {
        var radio = new LoneRadio(Scenario.City, firstBand: 0);
        void Sense(int band, float dbm) => radio.Sense(band, [.. Enumerable.Repeat(dbm, 111)]);
        Sense(band: 3, dbm: -120);
        Sense(band: 4, dbm: -120.5f);
        Assert.Equal(3, radio.NextBand(watchesHeld: true));

        Sense(band: 3, dbm: -115);

        Assert.Equal((4, 20), (radio.NextBand(watchesHeld: true), radio.Held.Count));
    }
}
