using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Slots.Relaxation;
using IoTRan.Studies.Slots;

namespace IoTRan.Tests.Slots;

public sealed class OnlineTests
{
    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(5, 20)]
    public void Repair_StaysValidAsDevicesMoveAppearAndVanish(double stepM, int stayRounds)
    {
        ScheduleInForce inForce = ScheduleInForce.None;
        foreach (SlotProblem problem in RandomWalk.Of(side: 6, seed: 3, stepM, stayRounds).Take(150).Select(SlotCases.ToProblem))
        {
            RepairResult repaired = OnlineRepair.Run(problem, inForce);

            Assert.True(ScheduleChecker.Check(problem, repaired.Schedule).Valid);
            Assert.InRange(repaired.Schedule.SlotCount, repaired.Clique.Length, repaired.Clique.Length + 2);
            inForce = repaired.InForce;
        }
    }

    [Fact]
    public void Repair_MovesFewDevicesAndNoneOnceTheyStandStill()
    {
        SlotProblem[] steps = [.. RandomWalk.Of(side: 8, seed: 1, stepM: 0.1).Take(40).Select(SlotCases.ToProblem)];
        RepairResult last = OnlineRepair.Run(steps[0], ScheduleInForce.None);
        int moved = 0;
        foreach (SlotProblem problem in steps[1..])
        {
            RepairResult next = OnlineRepair.Run(problem, last.InForce);
            moved += next.Schedule.Slots.Zip(last.Schedule.Slots).Count(pair => pair.First != pair.Second);
            last = next;
        }

        Assert.InRange(moved, 1, 0.05 * 39 * steps[0].DeviceCount);
        Assert.Equal(last.Schedule.Slots, OnlineRepair.Run(steps[^1], last.InForce).Schedule.Slots);
    }

    [Fact]
    public void Repair_TakesSlotsAwayAgainEachTimeACrowdLeaves()
    {
        Deployment grid = GridNetwork.Generate(5, seed: 1);
        IEnumerable<Site> crowd = Enumerable.Range(100, 12).Select(id => new Site($"{id}", 50, 50));
        (SlotProblem usual, SlotProblem crowded) =
            (grid.ToProblem(), (grid with { Devices = [.. grid.Devices, .. crowd] }).ToProblem());
        ScheduleInForce inForce = OnlineRepair.Run(usual, ScheduleInForce.None).InForce;
        int[] SlotsAfter(params (SlotProblem Problem, bool IsAtRest)[] steps) =>
            [.. steps.Select(
                step => (inForce = OnlineRepair.Run(step.Problem, inForce, new(0, step.IsAtRest)).InForce).SlotCount)];

        int[] firstVisit = SlotsAfter((crowded, false), (usual, false));
        int[] secondVisit = SlotsAfter((crowded, false), (usual, false), (usual, true));

        Assert.True(firstVisit[0] > 12);
        Assert.Equal(8, firstVisit[1]);

        // A slot that was soon needed again is held, until the network comes to rest.
        Assert.Equal([9, 8], secondVisit[1..]);
    }

    [Fact]
    public void Repair_KeepsTheSpareSlotsAskedFor()
    {
        SlotProblem problem = GridNetwork.Generate(5, seed: 1).ToProblem();
        ScheduleInForce tight = OnlineRepair.Run(problem, ScheduleInForce.None).InForce;

        RepairResult roomy = OnlineRepair.Run(problem, tight, new RepairOptions(SpareSlots: 2));

        Assert.Equal((8, 10), (tight.SlotCount, roomy.Schedule.SlotCount));
        Assert.Contains(9, roomy.Schedule.Slots);
    }

    [Fact]
    public void Repair_SendsALargeNetworksFirstScheduleUnpolished()
    {
        SlotProblem problem = GridNetwork.Generate(42, seed: 1).ToProblem();

        RepairResult quick = OnlineRepair.Run(problem, ScheduleInForce.None);
        RepairResult polished = OnlineRepair.Run(problem, quick.InForce);

        Assert.Equal((true, false), (quick.InForce.NeedsPolish, polished.InForce.NeedsPolish));
        Assert.True(
            ScheduleChecker.Check(problem, quick.Schedule).Valid && ScheduleChecker.Check(problem, polished.Schedule).Valid);
        Assert.True(
            ErrorScorer.Score(problem, polished.Schedule).MeanError < ErrorScorer.Score(problem, quick.Schedule).MeanError);
    }

    [Fact]
    public void AStaleSolution_IsRoundedToAValidScheduleEvenIfThatTakesMoreSlots()
    {
        SlotProblem[] steps = [.. RandomWalk.Of(side: 5, seed: 2, stepM: 3, stayRounds: 10).Take(30).Select(SlotCases.ToProblem)];
        var published = PublishedRelaxation.Solve(steps[0], new RelaxationOptions());

        SlotSchedule[] rounded = Array.ConvertAll(steps, problem => published.Round(problem, new RelaxationOptions()));

        Assert.All(steps.Zip(rounded), pair => Assert.True(ScheduleChecker.Check(pair.First, pair.Second).Valid));
        Assert.Equal(published.SlotCount, rounded[0].SlotCount);
        Assert.Contains(rounded, schedule => schedule.SlotCount > published.SlotCount);
    }

    [Theory]
    [InlineData(500, 7, 10_000)]
    [InlineData(10_000, 7, 10_000)]
    [InlineData(10_001, 8, 11_000)]
    [InlineData(13_500, 11, 14_000)]
    public void TheNextSchedule_StartsWhereAPeriodEnds(long earliestUs, long period, long startUs)
    {
        var clock = new PeriodClock(FromPeriod: 7, FromUs: 10_000, SlotUs: 125, SlotCount: 8);

        Assert.Equal(new PeriodClock(period, startUs, 125, 9), clock.Next(earliestUs, slotUs: 125, slotCount: 9));
    }
}
