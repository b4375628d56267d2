using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Sensing;

/// <summary>One band of 111 channels, with a threshold of -62 dBm.</summary>
public sealed class PoolingTests
{
    private const int Channels = 111;
    private const int LookEveryMs = 2500;

    private static readonly StationSettings Settings = Tuned(Channels);

    private readonly Random _random = Seeds.Stream(1);

    [Theory]
    [InlineData(1, LookEveryMs)]
    [InlineData(2, LookEveryMs)]
    [InlineData(3, 60_000)]
    public void AWideSignalJustAboveTheThreshold_IsFound_InAFirstLook_AndByARadioThatLags(int looks, int everyMs)
    {
        int missed = Enumerable.Range(0, 100).Sum(_ => Sense(Looks(looks, _ => -61), everyMs).Verdicts.Free.Count);

        Assert.InRange(missed / (100.0 * Channels), 0, 0.005);
    }

    [Fact]
    public void ASignalThatStartsOnABandLongQuiet_IsFoundInOneLook_AndExplainedSo()
    {
        LevelSensor sensor = Sense([.. Looks(10, _ => -70), Faded(_ => -60)]);

        Assert.Empty(sensor.Verdicts.Free);
        Assert.InRange(Enumerable.Range(0, Channels).Count(sensor.IsBusyByPooling), Channels / 2, Channels);
    }

    [Theory]
    [InlineData(1, -55)]
    [InlineData(3, -30)]
    [InlineData(12, -55)]
    [InlineData(40, -58)]
    public void ANarrowSignal_IsNotHidden_AndTakesFewChannelsWithIt(int width, double dbm)
    {
        ChannelSet covered = ChannelSet.Of(Enumerable.Range(30, width));
        for (int run = 0; run < 30; run++)
        {
            ChannelSet busy = Sense(Looks(8, channel => covered.Contains(channel) ? dbm : -95)).Verdicts.Busy;

            Assert.True(covered.IsSubsetOf(busy));
            Assert.InRange(busy.Except(covered).Count, 0, 4);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void GapsBetweenSteadySignals_StayFree_ThoughTheBandsMeanIsBusy(int looks)
    {
        float[] dbm = [.. Enumerable.Range(0, Channels).Select(_ => _random.Next(3) > 0 ? -56f : -67f)];

        LevelSensor sensor = Sense([.. Enumerable.Repeat(dbm, looks)]);

        Assert.Equal(Enumerable.Range(0, Channels).Where(channel => dbm[channel] < -62), sensor.Verdicts.Free);
    }

    [Fact]
    public void ChannelsThatBurstsHaveSpared_StayFree_ThoughTheBandsMeanIsBusy()
    {
        float[] quiet = [.. Enumerable.Repeat(-68f, Channels)];
        float[] bursts = [.. quiet.Select((dbm, channel) => channel % 3 == 0 ? -56f : dbm)];

        Assert.Equal(2 * Channels / 3, Sense([quiet, bursts]).Verdicts.Free.Count);
    }

    [Fact]
    public void TheNoiseOfAChannel_IgnoresPackets_ButNotAFaintNarrowSignal()
    {
        const int Narrow = 50;
        var sensor = new LevelSensor(Settings);
        var noise = new NoiseMap(Settings.Plan);
        foreach ((int look, float[] dbm) in Looks(30, channel => channel == Narrow ? -78 : -95).Index())
        {
            Enumerable.Range(0, 5).ToList().ForEach(_ => dbm[_random.Next(Narrow)] = -70);
            sensor.Report(new EnergyReport(0, dbm), 0, look * LookEveryMs);
            noise.Update(sensor.Levels, 0, Channels, sensor.Runs);
        }

        Assert.InRange(noise.DbmOf(Narrow), -85, -74);
        Assert.All(
            Enumerable.Range(0, Channels).Except([Narrow]), channel =>
                Assert.InRange(noise.DbmOf(channel), -96.5, -93.5));
    }

    private static LevelSensor Sense(float[][] looks, int everyMs = LookEveryMs)
    {
        var sensor = new LevelSensor(Settings);
        foreach ((int look, float[] dbm) in looks.Index())
        {
            sensor.Report(new EnergyReport(0, dbm), 0, look * everyMs);
        }

        return sensor;
    }

    private float[][] Looks(int count, Func<int, double> meanDbmOf) =>
        [.. Enumerable.Range(0, count).Select(_ => Faded(meanDbmOf))];

    private float[] Faded(Func<int, double> meanDbmOf) =>
    [
        .. Enumerable.Range(0, Channels).Select(channel =>
            (float)Decibels.FromLinear(RayleighFading.DrawPowerMw(Decibels.ToLinear(meanDbmOf(channel)), _random))),
    ];
}
