using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Tests.Emulator.Scoring;

public sealed class ScoringTests
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(250);

    [Fact]
    public void BlockTally_WorkedCase_CountsUnknownAsNotFree()
    {
        var tally = new BlockTally(channels: 6);

        tally.Add(trulyBusy: ChannelSet.Of(0, 1), declaredFree: ChannelSet.Of(1, 2, 3, 4), held: ChannelSet.Of(1, 2));
        tally.Add(trulyBusy: ChannelSet.Of(3, 4), declaredFree: ChannelSet.Empty, held: ChannelSet.Empty);

        Assert.Equal((3.0 / 8, 1.0 / 4, 1.0 / 2), (tally.Utilisation, tally.Misdetection, tally.HeldBusy));
    }

    [Fact]
    public void BlockTally_NothingBusyOrHeld_HasNoSuchShares()
    {
        var tally = new BlockTally(channels: 2);

        tally.Add(ChannelSet.Empty, ChannelSet.Of(0), ChannelSet.Empty);

        Assert.Equal((0.5, null, null), (tally.Utilisation, tally.Misdetection, tally.HeldBusy));
    }

    [Theory]
    [InlineData(0, new[] { 1, 2, 3 }, 2)]
    [InlineData(0, new[] { 7 }, 0)]
    [InlineData(3, new[] { 7 }, 0)]
    public void OverlapCounter_LineOfFour_FiresWithinTwoHopsOncePerChannel(int station, int[] gained, long expected)
    {
        int[][] conflicts = [[1, 2], [0, 2, 3], [0, 1, 3], [1, 2]];
        ChannelSet[] held = [ChannelSet.Empty, ChannelSet.Of(1), ChannelSet.Of(1, 2), ChannelSet.Of(3, 7)];
        var counter = new OverlapCounter(conflicts, other => held[other]);

        counter.NoteGain(station, ChannelSet.Of(gained));

        Assert.Equal(expected, counter.Count);
    }

    [Fact]
    public void LatencyHistogram_OneToTwoHundred_GivesNearestRanks()
    {
        var histogram = new LatencyHistogram();
        Assert.Equal(new Latencies(null, null, 0), histogram.Summarise());

        foreach (int latencyMs in Enumerable.Range(1, 200).Reverse())
        {
            histogram.Add(latencyMs);
        }

        Assert.Equal(new Latencies(P50: 100, P99: 198, Count: 200), histogram.Summarise());
    }

    [Fact]
    public void LatencyHistogram_OneSlowAmongSixty_IsTheNinetyNinthPercentile()
    {
        var histogram = new LatencyHistogram();
        foreach (int latencyMs in Enumerable.Repeat(0, 59).Append(900))
        {
            histogram.Add(latencyMs);
        }

        Assert.Equal(new Latencies(P50: 0, P99: 900, Count: 60), histogram.Summarise());
    }

    [Fact]
    public void Scorer_AfterTheWarmUp_ForgetsAllButConflicts()
    {
        var radios = new FixedRadios { Overlaps = 3 };
        var scorer = new Scorer(new World(new(Scenario.Grid) { IncumbentCount = 0 }), radios);
        radios.VacateTimes.Add(900);
        scorer.ScoreRound(8 * Round);
        Assert.Equal(0, scorer.ToScoreboard().Utilisation);

        scorer.EndWarmUp();
        radios.Channels = ChannelSet.Of(0, 1, 2);
        scorer.ScoreRound(Round);
        scorer.ScoreRound(Round);

        var expected = new Scoreboard(Stations: 100)
        {
            RoundsPerSecond = 4,
            Utilisation = 0.75,
            Conflicts = 3,
            Overlaps = 3,
            Starved = 0,
            ChannelsHeld = 300,
            HeldBusy = 0,
            Rounds = 3,
            WarmUpRounds = 1,
        };
        Assert.Equal(expected, scorer.ToScoreboard());
    }

    [Theory]
    [InlineData(1, -62, 100)]
    [InlineData(0, -62, 0)]
    [InlineData(1, -120, 0)]
    public void Scorer_NothingHeld_StarvesOnlyThoseWithDemandAndAFreeChannel(int demand, double thresholdDbm, int expected)
    {
        var world = new World(new(Scenario.Grid with { Demand = demand, ThresholdDbm = thresholdDbm }) { IncumbentCount = 0 });
        var scorer = new Scorer(world, new FixedRadios());

        scorer.ScoreRound(Round);

        Assert.Equal(expected, scorer.ToScoreboard().Starved);
    }

    [Fact]
    public void Scorer_OnlyTheReservedChannelFree_StarvesNobody()
    {
        Scenario scenario = Scenario.Grid with { Plan = Scenario.Grid.Plan with { Channels = 1 }, ReservedChannel = 0 };
        var scorer = new Scorer(new World(new(scenario) { IncumbentCount = 0 }), new FixedRadios());

        scorer.ScoreRound(Round);

        Assert.Equal(0, scorer.ToScoreboard().Starved);
    }

    [Fact]
    public void PacketTally_ARoundingErrorWithNoIncumbentOn_IsNoInterference()
    {
        var packets = new PacketTally(stations: 1, slotsPerRound: 1);

        packets.NoteSlot(incumbentsOn: 0);
        packets.NoteSent(sumOfInr: 0.1 + 0.2 - 0.1 - 0.2, isHarmful: false);

        Assert.Null(packets.IncumbentInrDb);
    }

    [Fact]
    public void PacketTally_CountsALatePacketAsLost_AndNoneFromTheWarmUp()
    {
        var packets = new PacketTally(stations: 1, slotsPerRound: 5);
        DevicePacket Offer(PacketKind kind)
        {
            var packet = new DevicePacket(Station: 0, kind, packets.RoundSlot);
            packets.Offer(packet);
            return packet;
        }

        DevicePacket early = Offer(PacketKind.Alarm);
        packets.EndRound();
        packets.Clear();
        packets.Deliver(early, atSlot: 6);
        packets.Deliver(Offer(PacketKind.Alarm), atSlot: 15);
        packets.Deliver(Offer(PacketKind.Alarm), atSlot: 15.1);
        packets.Deliver(Offer(PacketKind.Report), atSlot: 50);
        Offer(PacketKind.Report);
        Assert.Equal((4, 2, 1, null), (packets.Offered, packets.Delivered, packets.Queued, packets.Lost));

        // The one that still waits is late by now, and the last is too young to count.
        Enumerable.Range(0, 10).ToList().ForEach(_ => packets.EndRound());
        packets.Deliver(Offer(PacketKind.Report), atSlot: 56);
        packets.EndRound();

        Assert.Equal(new() { ["alarm"] = 0.5, ["report"] = 0.5 }, packets.LostByClass);
    }

    /// <summary>Every station believes the same channels free, and holds them.</summary>
    private sealed class FixedRadios : IRadios
    {
        public ChannelSet Channels { get; set; } = ChannelSet.Empty;

        public bool IsExclusive => true;

        public long Overlaps { get; init; }

        public LatencyHistogram VacateTimes { get; } = new();

        public ValueTask MeasureAsync(long round, CancellationToken cancellation) => ValueTask.CompletedTask;

        public ChannelSet FreeAt(int station) => Channels;

        public ChannelSet ChannelsOf(int station) => Channels;
    }
}
