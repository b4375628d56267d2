using IoTRan.Access.Live;
using IoTRan.Access.Model;
using IoTRan.Access.Traffic;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Tests.Access;

public sealed class AccessLoopTests
{
    private static readonly GroupTraffic Overload = new(120, GroupSize: 10, WakeChance: 0.5);

    [Fact]
    public void NewDevices_GetPreamblesAtOnce_ApartFromThoseTheyWokeWith()
    {
        AccessLoop loop = NewLoop(channels: 3);

        loop.Add(Window(slots: 10, "a b", "c", "d a b"));
        PreambleTable first = loop.Table;
        loop.Add(Window(slots: 10, "a b c"));

        Assert.Equal(new() { ["a"] = 0, ["b"] = 1, ["c"] = 2, ["d"] = 2 }, first.ChannelOf);
        Assert.Same(first, loop.Table);
        Assert.False(loop.NeedsReplan);
    }

    [Fact]
    public void AWindow_CountsARepeatedSlotOrDeviceOnce()
    {
        var window = ActivityWindow.Of(9, isCensored: false, [(4, ["a", "a"], 0), (2, ["b"], 0), (4, ["b", "a"], 0)]);

        Assert.Equal(["a b", "b"], window.Heard.Select(slot => string.Join(' ', slot.Select(place => window.Ids[place]))));
    }

    [Fact]
    public void Replans_KeepTimeWithTheSlots_AndHoldBackTheSenderWhenBehind()
    {
        AccessLoop loop = NewLoop(channels: 2);
        List<long> epochs = [];
        for (int window = 0; window < 5; window++)
        {
            loop.Add(Window(slots: 600, "a b"));
            loop.Settle();
            epochs.Add(loop.State.Epochs);
        }

        loop.Add(Window(slots: 1000));
        bool hadRoom = loop.HasRoom;
        loop.Add(Window(slots: 1000));

        Assert.Equal([0, 1, 1, 2, 3], epochs);
        Assert.Equal((true, false), (hadRoom, loop.HasRoom));
    }

    [Fact]
    public void TheEstimate_ForgetsByItsHalfLife_AndDoesNotBlameANewcomerForThePast()
    {
        AccessLoop loop = NewLoop(channels: 2, new LoopOptions { EpochSlots = 10, HalfLifeEpochs = 1 });

        Play(loop, Window(slots: 10, "a b", "a b", "a b"), Window(slots: 10, "a c", "a c"));

        PairWeights weights = loop.State.Estimate.Weights;
        Assert.Equal(["a", "b", "c"], loop.State.Estimate.Ids());
        Assert.Equal(((0.5 * 3) + 0) / ((0.5 * 10) + 10), weights[0, 1], 7);
        Assert.Equal(2.0 / 10, weights[0, 2], 7);
    }

    [Fact]
    public void TheFirstPlan_GoesOutBeforeItIsImproved_AndDevicesThatCameMeanwhileStay()
    {
        var cell = new SimulatedCell(AlarmTraffic.Scatter(60, Seeds.Stream(1)), Sight.Everything, seed: 1);
        AccessLoop loop = NewLoop(channels: 9);
        loop.Add(cell.Play(loop.Table, 1000).Window);
        PlanningJob first = loop.TakeReplan();
        loop.Accept(first, first.Run(default));
        (PlanStage stage, PlanFigures greedy) = (loop.State.Stage, PlanFigures.Of(loop.Table, loop.State));

        PlanningJob improvement = loop.TakeImprovement();
        loop.Add(Window(slots: 1, "late"));
        int given = loop.Table.ChannelOf["late"];
        loop.Accept(improvement, improvement.Run(default));

        Assert.Equal((PlanStage.Greedy, false, given), (stage, loop.NeedsImprovement, loop.Table.ChannelOf["late"]));
        Assert.InRange(PlanFigures.Of(loop.Table, loop.State).CollisionWeight, greedy.LowerBound, 0.99 * greedy.CollisionWeight);
    }

    [Fact]
    public void AnUnfitPlan_IsRefused()
    {
        AccessLoop loop = NewLoop(channels: 2);
        loop.Add(Window(slots: 1000, "a b"));
        (PreambleTable inForce, PlanningJob job) = (loop.Table, loop.TakeReplan());

        Assert.Throws<InvalidOperationException>(
            () => loop.Accept(job, job.Before with { Table = inForce with { Channels = 1 } }));
        Assert.Same(inForce, loop.Table);
    }

    [Theory]
    [InlineData(nameof(Sight.Everything))]
    [InlineData(nameof(Sight.Successes))]
    public void AlarmTraffic_BeatsLte_Settles_AndRecovers(string sight)
    {
        Random random = Seeds.Stream(7);
        var alarms = AlarmTraffic.Scatter(200, random);
        var cell = new SimulatedCell(alarms, Enum.Parse<Sight>(sight), seed: 7);
        AccessLoop loop = NewLoop(channels: 12);
        int[] PlayEpochs(int epochs) => [.. Enumerable.Range(0, epochs).Select(_ => cell.PlayEpoch(loop, windows: 4).Moved)];
        double Gain() => SimulatedCell.GainOverLte(loop.Table, cell.Traffic.DrawTrace(8000, Seeds.Stream(8)));

        PlayEpochs(9);
        double early = Gain();
        int[] moved = PlayEpochs(6);
        cell.Traffic = alarms.Relocate(Enumerable.Range(0, 40), random);
        double disturbed = Gain();
        PlayEpochs(sight == nameof(Sight.Everything) ? 2 : 10);

        Assert.InRange(early, 1.15, 1.25);
        Assert.InRange(moved.Max(), 0, 6);
        Assert.InRange(disturbed, 1, 1.15);
        Assert.InRange(Gain(), 1.15, 1.25);
    }

    [Fact]
    public void QuietDevicesAmongBusyOnes_AreSoonLeftInPeace()
    {
        var cell = new SimulatedCell(new UnevenAlarms(AlarmTraffic.Scatter(200, Seeds.Stream(1))), Sight.Successes, seed: 1);

        (double, int Moved)[] epochs = Epochs(cell, NewLoop(channels: 12), count: 20);

        Assert.InRange(epochs[15..].Average(epoch => epoch.Moved), 0, 6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void DevicesThatAlwaysCollide_AreFoundThoughNeverHeard(int seed)
    {
        var cell = new SimulatedCell(new GroupTraffic(20, GroupSize: 4, WakeChance: 0.1), Sight.Successes, seed);
        Dictionary<string, int> channelOf = Enumerable.Range(0, 20).ToDictionary(device => $"d{device}", device => device % 6);
        channelOf["d1"] = channelOf["d0"];
        var loop = new AccessLoop(new LoopOptions(), new PreambleTable(6, Barring: 1, channelOf), PlanStage.Improved);

        Epochs(cell, loop, count: 5);

        Assert.All(
            Enumerable.Range(0, 20).Chunk(4), group => Assert.Distinct(group.Select(each => loop.Table.ChannelOf[$"d{each}"])));
    }

    [Theory]
    [InlineData(nameof(Sight.Everything), nameof(LiveMethod.Anneal))]
    [InlineData(nameof(Sight.Everything), nameof(LiveMethod.PairwiseBcd))]
    [InlineData(nameof(Sight.Everything), nameof(LiveMethod.ExactBcd))]
    [InlineData(nameof(Sight.SuccessesAndCollisions), nameof(LiveMethod.Anneal))]
    [InlineData(nameof(Sight.SuccessesAndCollisions), nameof(LiveMethod.PairwiseBcd))]
    public void Barring_MeetsOverload_AndEasesOffAfterIt(string sight, string method)
    {
        var cell = new SimulatedCell(Overload, Enum.Parse<Sight>(sight), seed: 1);
        AccessLoop loop = NewLoop(channels: 10, new LoopOptions { Method = Enum.Parse<LiveMethod>(method), EpochSlots = 500 });

        double throughput = Epochs(cell, loop, count: 5)[^1].Throughput;
        double barring = loop.Table.Barring;
        cell.Traffic = Overload with { WakeChance = 0.01 };
        Epochs(cell, loop, count: 2);

        Assert.InRange(barring, 0.1, 0.25);
        Assert.InRange(throughput, 3.2, 5);
        Assert.InRange(loop.Table.Barring, method == nameof(LiveMethod.Anneal) ? 1 : 0.9, 1);
    }

    [Theory]
    [InlineData(nameof(Sight.Everything))]
    [InlineData(nameof(Sight.SuccessesAndCollisions))]
    public void Storms_AreNotBarred(string sight)
    {
        var cell = new SimulatedCell(new StormTraffic(200), Enum.Parse<Sight>(sight), seed: 1);
        AccessLoop loop = NewLoop(channels: 10);

        for (int epoch = 0; epoch < 3; epoch++)
        {
            cell.PlayEpoch(loop);
            Assert.Equal(1, loop.Table.Barring);
        }
    }

    [Theory]
    [InlineData(nameof(LiveMethod.Anneal), 0.4)]
    [InlineData(nameof(LiveMethod.PairwiseBcd), 0.33)]
    public void Barring_KeepsToItsFloor(string method, double expected)
    {
        var options = new LoopOptions { Method = Enum.Parse<LiveMethod>(method), BarringFloor = 0.33, EpochSlots = 100 };
        AccessLoop loop = NewLoop(channels: 10, options);

        new SimulatedCell(Overload, Sight.Everything, seed: 1).PlayEpoch(loop);
        double floored = loop.Table.Barring;
        loop.Configure(options with { BarringFloor = 1 }, channels: 10);

        Assert.Equal((expected, 1), (floored, loop.Table.Barring));
    }

    [Fact]
    public void APreambleThatGoes_IsLeftAtOnce_EvenDuringAReplan_AndOneThatComesIsUsed()
    {
        var cell = new SimulatedCell(new GroupTraffic(24, GroupSize: 6, WakeChance: 0.1), Sight.Everything, seed: 1);
        AccessLoop loop = NewLoop(channels: 6);
        cell.PlayEpoch(loop);
        loop.Add(cell.Play(loop.Table, 1000).Window);
        PlanningJob underWay = loop.TakeReplan();
        int Highest() => loop.Table.ChannelOf.Values.Max();

        loop.Configure(loop.Options, channels: 3);
        int atOnce = Highest();
        loop.Accept(underWay, underWay.Run(default));
        int afterReplan = Highest();
        loop.Configure(loop.Options, channels: 8);
        loop.Settle();

        Assert.Equal((2, 2, 7), (atOnce, afterReplan, Highest()));
    }

    [Fact]
    public void ARestart_MovesFewDevices()
    {
        var cell = new SimulatedCell(AlarmTraffic.Scatter(200, Seeds.Stream(1)), Sight.Everything, seed: 1);
        AccessLoop loop = NewLoop(channels: 12);
        Epochs(cell, loop, count: 6);

        var restarted = new AccessLoop(loop.Options, loop.Table, loop.State.Stage);

        Assert.InRange(cell.PlayEpoch(restarted).Moved, 0, 6);
    }

    [Fact]
    public void SilentDevices_AreForgotten_AndTheOthersKeepTheirPairs()
    {
        AccessLoop loop = NewLoop(channels: 2, new LoopOptions { EpochSlots = 4 });

        Play(loop, [Window(slots: 4, "gone a", "a b"), .. Enumerable.Repeat(Window(slots: 4, "a b"), 100)]);
        bool wasKept = loop.Table.ChannelOf.ContainsKey("gone");
        Play(loop, Window(slots: 4, "a b"));

        Assert.True(wasKept);
        Assert.Equal(["a", "b"], loop.Table.ChannelOf.Keys);
        Assert.Equal(0.25, loop.State.Estimate.Weights[0, 1], 12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EndlessNewDevices_TakeBoundedMemory_AndStillGetTheirTurn(bool isCensored)
    {
        AccessLoop loop = NewLoop(channels: 1);
        for (int epoch = 0; epoch < 5; epoch++)
        {
            IEnumerable<string> Slot(int slot) => Enumerable.Range(0, 20).Select(member => $"{epoch}/{slot}/{member}");
            Play(loop, ActivityWindow.Of(1000, isCensored, Enumerable.Range(0, 600).Select(slot => ((long)slot, Slot(slot), 0))));

            Assert.InRange(loop.Table.ChannelOf.Count, 1, Newcomers.MostDevices);
            Assert.InRange(loop.State.Estimate.Weights.Pairs().Count(), 1, 8 * Newcomers.MostDevices);
        }

        Assert.Contains("3/0/0", loop.Table.ChannelOf.Keys);
    }

    private static AccessLoop NewLoop(int channels, LoopOptions? options = null) =>
        new(options ?? new(), PreambleTable.Empty(channels));

    private static ActivityWindow Window(long slots, params string[] active) =>
        ActivityWindow.Of(slots, isCensored: false, active.Select((ids, slot) => ((long)slot, ids.Split(' ').AsEnumerable(), 0)));

    private static (double Throughput, int Moved)[] Epochs(SimulatedCell cell, AccessLoop loop, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => cell.PlayEpoch(loop))];

    private static void Play(AccessLoop loop, params ActivityWindow[] windows)
    {
        foreach (ActivityWindow window in windows)
        {
            loop.Add(window);
            loop.Settle();
        }
    }

    /// <summary>Some devices answer only one in a hundred of the alarms that would wake the others.</summary>
    private sealed class UnevenAlarms(AlarmTraffic alarms) : ITrafficSource
    {
        public int Devices => alarms.Devices;

        public int[] DrawSlot(Random random) =>
            Array.FindAll(alarms.DrawSlot(random), device => random.NextDouble() < Math.Pow(0.01, device % 10 / 9.0));
    }
}
