using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;
using static IoTRan.Tests.Spectrum.Sharing.SmallSurveys;

namespace IoTRan.Tests.Spectrum.Sharing;

public sealed class SharingFaultTests
{
    private static readonly ChannelSet Six = ChannelSet.Of(11, 15, 17, 20, 22, 25);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhenAllCrashAndRestart_NobodyMoves(bool reportsAgain)
    {
        var site = new ModelledSite(24, seed: 1);
        Survey survey = site.InUse(Six);
        var run = SharedRun.Settled(survey);
        (int orders, ChannelSet[] channels) = (run.Orders, run.Channels);
        run.RunFor(100);

        foreach ((int index, SimulatedStation station) in run.Stations.Index())
        {
            station.Crash(downMs: 3000 + (200 * index));
        }

        run.RunFor(10_000);
        run.Report(
            reportsAgain ? [.. survey.Stations.Zip(channels, (each, inUse) => site.Noisy(each) with { Using = inUse })] : []);
        run.Settle();

        Assert.Equal(orders, run.Orders);
    }

    [Fact]
    public void WhileStorageIsDown_NobodyMoves()
    {
        var run = SharedRun.Settled(Of(Station("a", 15)));
        run.Runner.IsStorageDown = true;

        run.Report(Station("a", 15) with { Scan = ScanWithBusy(15, 20) });
        run.RunFor(30_000);
        ChannelSet meanwhile = run.ChannelsOf("a");
        run.Runner.IsStorageDown = false;
        run.Settle();

        Assert.Equal(ChannelSet.Of(15), meanwhile);
        Assert.Equal(ChannelSet.Of(25), run.ChannelsOf("a"));
    }

    [Fact]
    public void UnderLostLateAndRepeatedMessages_AndCrashes_StationsSettleOnABetterPlan_AndKeepTheirStay()
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("IOTRAN_FAULT_RUNS"), out int asked) ? asked : 10;
        Assert.All(Enumerable.Range(1, runs), RunWithFaults);
    }

    private static void RunWithFaults(int seed)
    {
        var rules = SharedPlans.PricedMoves with { MinStayMs = 20_000 };
        Survey survey = new ModelledSite(14, seed, spacingM: 20).InUse(Six);
        var run = new SharedRun(survey, rules, seed);
        Random random = Seeds.Stream(seed);
        (run.Runner.Transport.LossRate, run.Runner.Transport.RepeatRate) = (0.2 * random.NextDouble(), 0.1);
        (run.Runner.Transport.DelayRate, run.Runner.Transport.LongestDelayMs) = (0.2, 1500);

        run.Runner.Report(survey);
        run.RunFor(300);
        foreach (SimulatedStation station in run.Stations.Where(_ => random.Next(3) == 0))
        {
            station.Crash(downMs: random.Next(3000));
            run.RunFor(random.Next(1000));
        }

        run.RunFor(30_000);
        run.Runner.Transport.Heal();
        run.Report([.. survey.Stations.Select(station => station with { Using = ChannelSet.Empty })]);
        run.RunFor(60_000);
        run.Settle();

        double Cost(ChannelSet[] channels) => SharedPlans.CostOf(survey, rules, channels);
        double costBefore = Cost(Array.ConvertAll(survey.Stations, station => station.Using));
        double possibleGain = costBefore - Cost(SharePlanner.Plan(survey, new ShareOptions(rules)).Channels);
        double gain = costBefore - Cost(run.Channels);
        Assert.True(gain >= 0.75 * possibleGain, $"It gained {gain / possibleGain:P0}.");
        foreach (SurveyedStation station in survey.Stations)
        {
            long[] movesAtMs =
            [
                .. run[station.Spec.Site.Id].Orders
                    .SkipWhile(order => order.Channels.Equals(station.Using)).Select(order => order.AtMs),
            ];

            // A stay counts from the decision, which faults can keep from the radio for a while.
            Assert.All(movesAtMs.Zip(movesAtMs.Skip(1)), pair => Assert.True(pair.Second - pair.First > rules.MinStayMs / 2));
        }
    }
}
