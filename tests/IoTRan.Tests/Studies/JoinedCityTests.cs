using IoTRan.Emulator.Access;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Uplink;
using IoTRan.Studies;
using IoTRan.Studies.Joined;

namespace IoTRan.Tests.Studies;

/// <summary>All four loops in virtual time. The offline controller runs the safety checkers as it goes.</summary>
public sealed class JoinedCityTests
{
    private static readonly StudyRun Run = new(StudySize.Tiny, Seed: 1, default);

    [Fact]
    public void Tuned_LosesFewerOfTheSamePacketsThanTheBaseline_AndEveryPacketIsAccountedFor()
    {
        Scoreboard[] boards = Play(JoinedCity.AllThree);

        Assert.Single(boards.Select(board => board.Offered).Distinct());
        Assert.InRange(boards[0].Lost!.Value, 0, 0.8 * boards[2].Lost!.Value);
        Assert.All(boards, board =>
        {
            (AccessScore access, UplinkScore uplink) = (board.Access!, board.Uplink!);
            const int PeriodicPackets = 10 * 4 * 10;
            Assert.Equal(board.Offered, access.Offered + PeriodicPackets);
            Assert.InRange(uplink.Offered - access.Delivered, 0.98 * PeriodicPackets, PeriodicPackets);
            Assert.InRange(board.Delivered!.Value, 0.98 * uplink.Offered, uplink.Offered);
            Assert.Equal(0, uplink.Oversubscribed);
        });
    }

    [Fact]
    public void ALoopThatIsSwitchedBack_LosesWhatItAdds()
    {
        Scoreboard[] boards = Play(
            JoinedCity.Tuned, JoinedCity.Tuned with { Without = Loop.Spectrum }, JoinedCity.Tuned with { Without = Loop.Access },
            JoinedCity.Tuned with { Without = Loop.Uplink });

        Assert.Equal((0, true), (boards[0].Conflicts, boards[1].Conflicts > 0));
        Assert.True(boards[0].Access!.Collided < 0.9 * boards[2].Access!.Collided);
        Assert.True(boards[0].LatencyS!["alarm"] < boards[3].LatencyS!["alarm"]);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void APacketThatWaitsIsNotLost_ButOneThatMeetsAFullQueueIs(double load, bool isOverloaded)
    {
        Scoreboard board = new JoinedCity(stations: 5, load, [Contender.Uncontrolled], Run).Scored(seconds: 6).Entrants[0]
            .Scorer.ToScoreboard();

        UplinkScore uplink = board.Uplink!;
        long dropped = uplink.Offered - uplink.Delivered - uplink.Queued;
        Assert.True(uplink.Queued > 0);
        Assert.Equal(isOverloaded, dropped > 0);
        Assert.Equal(board.Offered!.Value - uplink.Offered + dropped, board.Lost!.Value * board.Offered.Value, tolerance: 1e-6);
    }

    [Fact]
    public void WithTheUplinkFull_TunedStarvesNoStation_AndKeepsAlarmsQuick()
    {
        Scoreboard[] boards = Array.ConvertAll(
            new JoinedCity(stations: 20, load: 2.5, [JoinedCity.Tuned, Contender.Uncontrolled], Run).Scored(seconds: 6).Entrants,
            entrant => entrant.Scorer.ToScoreboard());

        Assert.InRange(boards[0].WorstStationShare!.Value, 0.8 * boards[1].WorstStationShare!.Value, 1);
        Assert.InRange(boards[0].LatencyS!["alarm"]!.Value, 0, 0.1 * boards[1].LatencyS!["alarm"]!.Value);
    }

    [Fact]
    public void TheSameSeed_GivesTheSameRun() =>
        Assert.Single(Play(JoinedCity.Tuned, JoinedCity.Tuned).Select(board => (board.Delivered, board.LogUtility)).Distinct());

    [Fact]
    public void Tuned_RecoversFromNewIncumbentsAndFromAStorm_WithinTenSeconds()
    {
        Point[] tuned = [.. StudyRunner.Run(new RecoveryStudy(), Run).Where(point => point.Place.Series == "tuned")];

        Assert.Contains(tuned, point => point is { Place.Chart.Name: "storm", Mean: < 50 });
        Assert.Equal(2, tuned.Count(point => point is { Place.Chart.Name: "time", Mean: <= 10 }));
    }

    private static Scoreboard[] Play(params Contender[] contenders) => Array.ConvertAll(
        new JoinedCity(stations: 5, load: 1, contenders, Run).Scored(seconds: 4).Entrants,
        entrant => entrant.Scorer.ToScoreboard());
}
