using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using static IoTRan.Tests.LoRaWan.Frames;

namespace IoTRan.Tests.LoRaWan;

public sealed class FindingTests
{
    // Symbols by Semtech's formula, times their length.
    [Theory]
    [InlineData(7, 125, 5, 13, 45.25 * 1.024)]
    [InlineData(7, 250, 5, 13, 45.25 * 0.512)]
    [InlineData(10, 125, 5, 24, 45.25 * 8.192)]
    [InlineData(12, 125, 5, 64, 85.25 * 32.768)]
    [InlineData(12, 125, 8, 14, 44.25 * 32.768)]
    public void Airtime_FollowsTheFormula(
        byte factor, ushort bandwidthKhz, byte codedBits, int bytes, double airtimeMs) =>
        Assert.Equal(airtimeMs, 1000 * new DataRate(factor, bandwidthKhz, codedBits).AirtimeS(bytes), precision: 6);

    [Fact]
    public void HealthyNetwork_HasNoFindingOrNote()
    {
        LorawanHealth health = Health([.. Run(100, "a"), .. Run(100, "b").Where((_, place) => place % 25 != 7)]);

        Assert.Empty(health.Findings);
        Assert.Empty(health.Notes);
    }

    [Theory]
    [InlineData(12, 5, 20, 7u)]
    [InlineData(12, -4, 20, 10u)]
    [InlineData(12, -9, 20, 0u)]
    [InlineData(12, 5, 9, 0u)]
    [InlineData(7, 9, 20, 0u)]
    public void SpareMargin_AdvisesTheFastestRateThatKeepsTenDecibels(
        byte factor, float snrDb, int frames, uint advised)
    {
        LorawanHealth health = Health(Run(frames, spreadingFactor: factor, snrDb: snrDb));

        Assert.Equal(advised, health.Devices[0].AdvisedSpreadingFactor);
        Assert.Equal(advised > 0 ? ["spare_margin"] : [], health.Kinds());
    }

    [Fact]
    public void SpareMargin_IsNotAdvised_ToADeviceThatFades_LosesMuch_OrHasSpedUp()
    {
        Frame[] slow = Run(40, spreadingFactor: 12);
        IEnumerable<Frame>[] devices =
        [
            slow.Select((frame, place) => place % 4 == 0 ? frame with { Receptions = [new("roof", -16)] } : frame),
            slow.Where((_, place) => place % 2 == 0),
            [.. slow, Of(140, 400)],
        ];

        Assert.All(devices, frames => Assert.False(Health(frames).Devices[0].HasAdvisedSpreadingFactor));
    }

    // A frame lasts 1.319 s, so 28 an hour are over 1%.
    [Theory]
    [InlineData(868_100_000, 2, 0.01, true)]
    [InlineData(868_100_000, 3, 0.01, false)]
    [InlineData(869_525_000, 2, 0.1, false)]
    [InlineData(864_100_000, 20, 0.001, true)]
    [InlineData(433_175_000, 2, 0.1, false)]
    public void DutyCycle_IsHeldAgainstItsSubBandsLimit(
        uint frequencyHz, double everyMinutes, double limit, bool isOver)
    {
        LorawanHealth health = Health(Run(100, "d", everyMinutes, spreadingFactor: 12, snrDb: -12, frequencyHz));

        Assert.Equal(60 / everyMinutes * 1.318912 / 3600, health.Devices[0].DutyCycle, precision: 6);
        Assert.Equal(limit, health.Devices[0].DutyCycleLimit);
        Assert.Equal(isOver ? ["duty_cycle"] : [], health.Kinds());
    }

    [Fact]
    public void DutyCycle_CountsSubBandsApart_TheBusiestHour_AndLostFrames()
    {
        Frame[] frames = Run(40, everyMinutes: 1, spreadingFactor: 12, snrDb: -12);
        DeviceHealth Device(IEnumerable<Frame> sent) => Health(sent).Devices[0];

        DeviceHealth split =
            Device(frames.Select(each => each.Counter % 2 == 0 ? each : each with { FrequencyHz = 867_100_000 }));
        DeviceHealth acrossTheHour = Device([
            .. frames.Select(each => each with { UnixMs = each.UnixMs + 2_400_000 }), Of(140, 5000, "d", 12, -12)]);
        DeviceHealth halfLost = Device(frames.Where(each => each.Counter % 2 == 0));

        Assert.Equal(20 * 1.318912 / 3600, split.DutyCycleWithLost, precision: 6);
        Assert.Equal(40 * 1.318912 / 3600, acrossTheHour.DutyCycle, precision: 6);
        Assert.Equal(20 * 1.318912 / 3600, halfLost.DutyCycle, precision: 6);
        Assert.Equal(39 * 1.318912 / 3600, halfLost.DutyCycleWithLost, precision: 6);
    }

    [Theory]
    [InlineData(903_900_000, "US915", "dwell_time")]
    [InlineData(865_062_500, "IN865", "")]
    [InlineData(868_900_000, "RU864", "duty_cycle")]
    [InlineData(923_200_000, "", "")]
    public void Region_FollowsFromTheFrequencies_OrIsAskedFor(uint frequencyHz, string region, string finding)
    {
        LorawanHealth health =
            Health(Run(200, everyMinutes: 1, spreadingFactor: 11, snrDb: -10, frequencyHz: frequencyHz));

        Assert.Equal((region, finding), (string.Concat(health.Regions), string.Concat(health.Kinds())));
        Assert.Equal(region == "", health.Notes.Any(note => note.Contains("Give --region")));
    }

    [Theory]
    [InlineData(-6, 100, "weak_link")]
    [InlineData(5, 100, "loss")]
    [InlineData(-6, 4, "")]
    public void Losses_AreToldApartByTheMargin_OnceTheyAreCertain(float snrDb, int frames, string finding) =>
        Assert.Equal(
            finding, string.Concat(Health(Run(frames, snrDb: snrDb).Where((_, place) => place % 3 != 1)).Kinds()));

    [Fact]
    public void SilentDeviceAndGateway_AreFound_ButNotADeviceThatSendsDaily()
    {
        IEnumerable<Frame> stopped = Run(200, "stopped").Select(frame => frame with { Receptions = [new("yard", 5)] });

        LorawanHealth health = Health([.. Run(1100), .. stopped, .. Run(7, "daily", everyMinutes: 1440)]);

        Assert.Equal(["silent_gateway", "silent_device"], health.Kinds());
        Assert.Equal(["yard", "stopped"], health.Findings.Select(each => Assert.Single(each.Examples).Split(':')[0]));
    }

    [Fact]
    public void NothingSinceTheLastFrame_IsSilenceToo() => Assert.Equal(
        ["silent_gateway", "silent_device"], HealthAnalysis.Of(Run(100), quietMs: 6 * 3_600_000, default).Kinds());

    [Fact]
    public void PausedRecording_IsNamedFirst_WithItsTime()
    {
        LorawanHealth health = Health(Enumerable.Range(0, 10)
            .SelectMany(device => Run(144, $"d{device}").Where((_, place) => place is < 60 or >= 84)));

        Assert.Equal(
            "2026-03-14 10:00Z to 2026-03-14 14:00Z: 240 of 240 frames lost",
            Assert.Single(health.Findings[0].Examples));
    }

    [Fact]
    public void CounterThatNeverRises_IsNotTakenForPerfectDelivery() => Assert.Contains(
        "delivery is not known", Health(Run(20).Select(frame => frame with { Counter = 0 })).Findings[0].Examples[0]);

    [Fact]
    public void Board_KeepsRunningFeeds_AndDropsOneThatALaterFeedReplaces()
    {
        var board = new FeedHealthBoard();
        void Take(string agent, long atS, bool hasEnded = false) =>
            board.Take(agent, new FeedHealth { Input = agent, Ended = hasEnded }, 1000 * atS);
        string Shown(long atS) => string.Join(' ', board.Read(1000 * atS).Feeds.Select(feed => feed.Input));

        Take("water", 0);
        Take("file", 1, hasEnded: true);
        Take("water", 15);
        Assert.Equal("water file", Shown(15));

        Take("again", 20);
        Assert.Equal("water again", Shown(20));

        Take("again", 80);
        Assert.Equal(("again", ""), (Shown(80), Shown(80 + 86_400)));
    }
}
