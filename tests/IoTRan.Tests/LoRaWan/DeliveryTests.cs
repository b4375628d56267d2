using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio;
using static IoTRan.Tests.LoRaWan.Frames;

namespace IoTRan.Tests.LoRaWan;

public sealed class DeliveryTests
{
    [Theory]
    [InlineData("5 6 9", false, 5, 0, 0)]
    [InlineData("5 7 6 8", false, 4, 0, 0)]
    [InlineData("500 502 0 2", false, 6, 1, 0)]
    [InlineData("1 2 3 4 1 2 4", false, 8, 1, 0)]
    [InlineData("60000 1 2", false, 3, 1, 0)]
    [InlineData("3 30000 30001", false, 3, 1, 0)]
    [InlineData("65533 65535 2 3", false, 7, 0, 1)]
    [InlineData("65533 65535 2 3", true, 7, 0, 1)]
    [InlineData("65534 0 65535 1", true, 4, 0, 1)]
    [InlineData("65534 65535 65538", false, 5, 0, 0)]
    [InlineData("4294967294 1", false, 4, 0, 1)]
    [InlineData("131070 2 3", false, 3, 1, 0)]
    [InlineData("65540 7 8", false, 3, 1, 0)]
    public void Counters_AreFollowedThroughResetsAndRollovers(
        string counters, bool isFromGateway, int expected, int resets, int rollovers)
    {
        Frame[] frames = [.. counters.Split(' ')
            .Select(
                (counter, place) => Of(uint.Parse(counter, null), 10 * place) with { IsFromGateway = isFromGateway })];

        DeviceHealth device = Assert.Single(Health(frames).Devices);

        Assert.Equal((expected, frames.Length), ((int)device.FramesExpected, (int)device.FramesReceived));
        Assert.Equal((resets, rollovers), ((int)device.CounterResets, (int)device.CounterRollovers));
    }

    [Fact]
    public void NewAddress_IsANewSession_EvenIfItsCounterIsHigher() =>
        Assert.Equal(2ul, Health(Of(3, 0) with { Address = "01" }, Of(90, 10) with { Address = "02" }).FramesExpected);

    [Fact]
    public void RandomNetworks_InAnyOrder_AreCountedAsTheyWereSent()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Random random = Seeds.Stream(seed);
            List<Frame> heard = [];
            ulong sent = 0;
            for (int device = 0; device < 5; device++)
            {
                for (int session = 0; session < 3; session++)
                {
                    // Only the losses between a session's first and last frame can be known.
                    int first = session == 0 ? 65_500 : 0;
                    IEnumerable<int> places =
                        Enumerable.Range(0, 100).Where(place => place is 0 or 99 || random.Next(3) > 0);
                    heard.AddRange(places.Select(place => Of(
                        (ushort)(first + place), (100 * session) + place, $"d{device}", (byte)random.Next(7, 13))));
                    sent += 100;
                }
            }

            LorawanHealth health = Health(heard);

            Assert.Equal((sent, (ulong)heard.Count), (health.FramesExpected, health.FramesReceived));
            Assert.Equal((long)sent, health.SpreadingFactors.Sum(each => (long)each.FramesExpected));
            Assert.Equal((long)sent, health.Timeline.Sum(each => (long)each.FramesExpected));
            Assert.Equal(health, Health(heard.OrderBy(_ => random.Next())));
        }
    }

    [Fact]
    public void FramesWithNoTimes_NewestFirst_AreCountedAlike() =>
        Assert.Equal(
            101ul, Health(new uint[] { 200, 150, 100 }.Select(each => Of(each, 0) with { UnixMs = 0 })).FramesExpected);

    [Fact]
    public void OneWrongClock_NeitherShufflesTheCountersNorSilencesTheRest()
    {
        Frame[] frames = [.. Run(100), .. Run(100, "other")];
        frames[50] = frames[50] with { UnixMs = StartMs + (400L * 86_400_000) };

        LorawanHealth health = Health(frames);

        Assert.Equal((200ul, frames[^1].UnixMs), (health.FramesExpected, health.LastUnixMs));
        Assert.Empty(health.Findings);
        Assert.StartsWith("1 frame had no time", Assert.Single(health.Notes));
    }

    [Fact]
    public void CopiesFarApartInTheInput_AreOneFrameWithBothGateways()
    {
        LorawanHealth health =
            Health([.. Run(30), .. Run(30).Select(frame => frame with { Receptions = [new("yard", 9)] })]);

        Assert.Equal((30ul, 30ul, 16.5), (health.FramesExpected, health.FramesReceived, health.MarginDb.Value));
        Assert.Equal(
            [(30ul, 0ul), (30ul, 0ul)], health.Gateways.Select(each => (each.FramesReceived, each.FramesAlone)));
    }

    [Fact]
    public void GatewaysOwnCopies_AreOneFrame_EvenIfAClockIsHoursOff()
    {
        Frame[] roof = [.. Run(30).Select(frame => frame with { IsFromGateway = true, PayloadDigest = frame.Counter })];
        IEnumerable<Frame> yard =
            roof.Select(frame => frame with { Receptions = [new("yard", 9)], UnixMs = frame.UnixMs + 7_200_000 });

        DeviceHealth device = Assert.Single(Health([.. roof, .. yard]).Devices);

        Assert.Equal((30ul, 30ul, 0u), (device.FramesExpected, device.FramesReceived, device.CounterResets));
    }

    [Fact]
    public void LostFrames_CountForTheSpreadingFactorOfTheNearestHeard() => Assert.Equal(
        [(7u, 4ul, 2ul), (12u, 3ul, 1ul)],
        Health(Of(1, 0), Of(2, 10), Of(7, 60, spreadingFactor: 12)).SpreadingFactors
            .Select(each => (each.SpreadingFactor, each.FramesExpected, each.FramesReceived)));

    [Fact]
    public void Gateways_CountTheFramesOfTheDevicesThatTheyHear()
    {
        LorawanHealth health = Health(
            Of(1, 0) with { Receptions = [new("roof", 0), new("yard", 4)] }, Of(4, 30),
            Of(10, 0, "e") with { Receptions = [new("yard", 2)] });

        Assert.Equal(
            [("roof", 4ul, 2ul, 1ul, 0.5, 10.0), ("yard", 5ul, 2ul, 1ul, 1.0, 10.5)],
            health.Gateways.Select(each => (
                each.Id, each.FramesExpected, each.FramesReceived, each.FramesAlone, each.BestForDelivery.Value,
                each.MarginDb.Value)));
        Assert.Equal(["roof", "yard"], health.Devices.Select(each => each.BestGateway));
    }

    // Wilson's interval for 8 of 10.
    [Fact]
    public void Interval_OfLossesThatAreEvenlySpread_IsTheBinomialOne()
    {
        var delivery = new BatchMean();
        delivery.Add(0, 4, count: 5);
        delivery.Add(1, 4, count: 5);

        Assert.Equal(new Estimate { Value = 0.8, Low = 0.490162, High = 0.943318 }, delivery.ToShare());
    }

    [Fact]
    public void Intervals_UnderBurstsOfLoss_CoverTheTruth_AndSeldomFindAChange()
    {
        const int Runs = 300;
        (int covered, int changed) = (0, 0);
        for (int seed = 0; seed < Runs; seed++)
        {
            var comparison = new HealthComparison(Bursty(Seeds.Stream(seed, 0)), Bursty(Seeds.Stream(seed, 1)));
            covered += comparison.After.Delivery is { Low: <= 0.8, High: >= 0.8 } ? 1 : 0;
            changed += comparison.Delivery!.Trend == Trend.Unclear ? 0 : 1;
        }

        Assert.InRange(covered, 0.9 * Runs, 0.99 * Runs);
        Assert.InRange(changed, 0, 0.07 * Runs);
    }

    [Fact]
    public void Comparison_NamesTheDeviceThatChanged_AndNoneOfTheManyThatDidNot()
    {
        Frame[] Network(int seed, double lossOfFirst)
        {
            Random random = Seeds.Stream(seed);
            return [.. Enumerable.Range(0, 200).SelectMany(device =>
                Run(150, $"d{device}").Where(_ => random.NextDouble() > (device == 0 ? lossOfFirst : 0.2)))];
        }

        var comparison = new HealthComparison(Network(1, lossOfFirst: 0.05), Network(2, lossOfFirst: 0.7));

        FigureChange changed = Assert.Single(comparison.Devices, each => each.Trend != Trend.Unclear);
        Assert.Equal(("d0", Trend.Lower, changed), (changed.Subject, changed.Trend, comparison.Devices[0]));
    }

    [Fact]
    public void Comparison_AnotherMixOfDevices_IsNoChange_AndALostGatewayIsOne()
    {
        Frame[] twice = [.. Run(100).Select(frame => frame with { Receptions = [new("roof", 5), new("yard", 5)] })];

        var comparison =
            new HealthComparison(twice, [.. Run(100), .. Run(100, "new").Where((_, place) => place % 3 == 0)]);

        Assert.Equal((0, Trend.Unclear), (comparison.Delivery!.Change.Value, comparison.Delivery.Trend));
        Assert.Equal(["new"], comparison.OnlyAfter);
        Assert.Equal(
            [("yard", -1.0), ("roof", 0.0)], comparison.Gateways.Select(each => (each.Subject, each.Change.Value)));
    }

    // A fifth of the frames are lost, ten in a row on average.
    private static Frame[] Bursty(Random random)
    {
        bool isLost = random.NextDouble() < 0.2;
        return [.. Run(1000).Where(_ => !(isLost = random.NextDouble() < (isLost ? 0.9 : 0.025)))];
    }
}
