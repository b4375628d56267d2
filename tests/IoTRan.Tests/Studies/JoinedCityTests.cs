using IoTRan.Control.Loops;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Studies;
using IoTRan.Studies.Joined;

namespace IoTRan.Tests.Studies;

/// <summary>All loops in virtual time. The runners run the safety checkers as they go.</summary>
public sealed class JoinedCityTests
{
    private static readonly StudyRun Run = new(StudySize.Tiny, Seed: 1, default);

    [Fact]
    public void AllWays_FaceTheSamePackets_AndEveryPacketIsAccountedFor()
    {
        Scoreboard[] boards = Play(stations: 5, load: 1, JoinedCity.AllWays);

        Assert.Single(boards.Select(board => board.Offered).Distinct());
        Assert.All(boards, board =>
        {
            Assert.InRange(board.Queued!.Value, 1, 0.05 * board.Offered!.Value);
            Assert.InRange(board.Delivered!.Value, 0.9 * board.Uplink!.Delivered, board.Uplink.Delivered);
            Assert.Equal(1 - board.Lost!.Value, (double)board.Delivered / (board.Offered - board.Queued).Value, 0.01);
            Assert.Equal((0, 0), (board.Conflicts, board.Uplink.Oversubscribed));
        });
    }

    [Fact]
    public void EvenCells_LoseFewerThanPlannedPreamblesAlone_AndThoseFewerThanRandomOnes()
    {
        Contender[] ways = [JoinedCity.Tuned, Contender.Local, Contender.Uncontrolled];

        Scoreboard[] boards = Play(stations: 12, load: 2, ways, warmUpSeconds: 22);

        Assert.InRange(boards[0].Lost!.Value, 0, 0.85 * boards[1].Lost!.Value);
        Assert.InRange(boards[1].Lost!.Value, 0, 0.9 * boards[2].Lost!.Value);
        Assert.Equal([true, true, false], boards.Select(board => board.Downlink!.Orders > 0));
    }

    [Fact]
    public void OnlyAnExclusiveNetwork_KeepsItsStationsApart()
    {
        Contender[] ways = [JoinedCity.Tuned with { Sharing = "exclusive" }, JoinedCity.Tuned, Contender.Uncontrolled];

        Scoreboard[] boards = Play(stations: 20, load: 0.3, ways, warmUpSeconds: 2);

        Assert.Equal([false, true, true], boards.Select(board => board.Overlaps > 0));
    }

    [Fact]
    public void AFullUplink_BarsReportsAtTheDevices_SoThatMoreAlarmsGetThrough_ForLessEnergy()
    {
        Scoreboard[] boards =
            Play(stations: 5, load: 4, [JoinedCity.Tuned, JoinedCity.Tuned with { Without = Loop.Uplink }]);

        Assert.InRange(boards[0].Uplink!.Dropped()!.Value, 0, 0.2 * boards[1].Uplink!.Dropped()!.Value);
        Assert.InRange(boards[0].LostByClass!["alarm"], 0, 0.7 * boards[1].LostByClass!["alarm"]);
        Assert.InRange(boards[0].Delivered!.Value, 0.95 * boards[1].Delivered!.Value, long.MaxValue);
        Assert.True(boards[0].Access!.WorstDeviceMw < boards[1].Access!.WorstDeviceMw);
    }

    [Fact]
    public void APlan_ComesOnlyOnceItsStatedTimeHasPassed()
    {
        double? MovedUnder(PlanningTime planning) =>
            new JoinedCity(
                JoinedCity.UsualSettings(stations: 1, load: 2, seed: 1), [JoinedCity.Tuned], planning, default)
                .Scored(seconds: 4, warmUpSeconds: 7).Entrants[0].Scorer.ToScoreboard().Access!.MovedPerEpoch;

        Assert.True(MovedUnder(PlanningTime.Usual) > 0.5);
        Assert.Equal(0, MovedUnder(new PlanningTime(SolveMs: 5000, SpareMs: 5000)));
    }

    [Fact]
    public void TheSameSeed_GivesTheSameRun() => Assert.Single(
        Play(stations: 3, load: 1, [JoinedCity.Tuned, JoinedCity.Tuned])
            .Select(board => (board.Delivered, board.LogUtility)).Distinct());

    [Fact]
    public void Tuned_RecoversFromNewIncumbentsAndFromAStorm_WithinTenSeconds()
    {
        Point[] tuned = [.. StudyRunner.Run(new RecoveryStudy(), Run).Where(point => point.Place.Series == "tuned")];

        Assert.Contains(tuned, point => point is { Place.Chart.Name: "storm", Mean: < 50 });
        Assert.Equal(2, tuned.Count(point => point is { Place.Chart.Name: "time", Mean: <= 10 }));
    }

    [Theory]
    [InlineData(new[] { 0.0025, 0.04 }, new[] { 0.0, 0.0 }, 2)]
    [InlineData(new[] { 0.0, 0.005 }, new[] { 0.000125, 0.008 }, 2)]
    [InlineData(new[] { 0.0, 0.01 }, new[] { 0.0, 0.001 }, 4)]
    [InlineData(new[] { 0.02, 0.5 }, new[] { 0.0, 0.0 }, 0)]
    public void Capacity_IsWhereEitherLimitIsReached(double[] lost, double[] alarmsLost, double expected)
    {
        var capacity = new Capacity();

        capacity.Add(load: 1, lost[0], alarmsLost[0]);
        capacity.Add(load: 4, lost[1], alarmsLost[1]);

        Assert.Equal(expected, capacity.Load, 1e-9);
    }

    private static Scoreboard[] Play(int stations, double load, Contender[] ways, int warmUpSeconds = 10) =>
        Array.ConvertAll(
            new JoinedCity(stations, load, ways, Run).Scored(seconds: 4, warmUpSeconds).Entrants,
            entrant => entrant.Scorer.ToScoreboard());
}
