using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Slots.Baselines;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;

namespace IoTRan.Tests.Slots;

public sealed class SchedulerTests
{
    private static readonly RelaxationOptions Relaxation = new();

    public static TheoryData<string> Methods => ["search", "sig-sdp", "mintp", "masso", "rand", "admm", "lp"];

    [Fact]
    public void Search_FindsTheOptimumOfExhaustiveSearch()
    {
        int aboveTheirClique = 0;
        foreach (double[][] gainsDb in Enumerable.Range(0, 200).Select(SlotCases.SmallGainsDb).Where(each => each.Length < 7))
        {
            SearchResult found = SearchScheduler.Run(SlotCases.Of(gainsDb), new SearchOptions());

            Assert.True(SlotCases.IsValidByDefinition(gainsDb, found.Schedule.Slots));
            Assert.Equal(SlotCases.FewestSlotsByExhaustion(gainsDb), found.Schedule.SlotCount);
            aboveTheirClique += found.Schedule.SlotCount > found.LowerBound ? 1 : 0;
        }

        Assert.True(aboveTheirClique > 0);
    }

    [Fact]
    public void CliqueBound_IsTheLargestSetThatCannotShare()
    {
        foreach (double[][] gainsDb in Enumerable.Range(0, 200).Select(SlotCases.SmallGainsDb))
        {
            bool Conflict(int first, int second) => !SlotCases.IsValidByDefinition([gainsDb[first], gainsDb[second]], [0, 0]);
            bool IsClique(int[] set) => set.All(first => set.All(second => first == second || Conflict(first, second)));
            IEnumerable<int[]> subsets = SlotCases.AllAssignments(gainsDb.Length, 2)
                .Select(isIn => Enumerable.Range(0, isIn.Length).Where(device => isIn[device] == 1).ToArray());

            int[] clique = CliqueBound.Find(SlotCases.Of(gainsDb));

            Assert.True(IsClique(clique));
            Assert.Equal(subsets.Where(IsClique).Max(set => set.Length), clique.Length);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryMethod_GivesAValidSchedule(string method)
    {
        foreach (double[][] gainsDb in Enumerable.Range(300, 25).Select(SlotCases.SmallGainsDb))
        {
            SlotSchedule schedule = Run(method, SlotCases.Of(gainsDb));

            Assert.True(SlotCases.IsValidByDefinition(gainsDb, schedule.Slots));
            Assert.All(schedule.Slots, slot => Assert.InRange(slot, 0, schedule.SlotCount - 1));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryMethod_IgnoresTheOrderOfTheRows(string method)
    {
        (string, string, double)[] rows = [.. GridNetwork.Generate(3, seed: 5).MeasurablePairs(SlotParameters.Default)];
        int[] Slots() => Run(method, new SlotProblem(GainTable.Of(rows), SlotParameters.Default)).Slots;
        int[] first = Slots();

        Seeds.Stream(1).Shuffle(rows);

        Assert.Equal(first, Slots());
    }

    [Fact]
    public void Polish_KeepsTheSlotsAndLowersTheError()
    {
        Deployment grid = GridNetwork.Generate(10, seed: 11);
        SlotProblem problem = grid.ToProblem();
        SlotSchedule rough = SearchScheduler.Run(problem, new SearchOptions(PolishSweeps: 0)).Schedule;

        SlotSchedule polished = SearchScheduler.Run(problem, new SearchOptions()).Schedule;

        Assert.Equal(rough.SlotCount, polished.SlotCount);
        Assert.True(ScheduleChecker.Check(problem, polished).Valid);
        Assert.True(
            ErrorScorer.Score(problem, polished, grid).MeanError < ErrorScorer.Score(problem, rough, grid).MeanError / 10);
    }

    [Fact]
    public void TooFewSlots_GiveEveryDeviceOneAndFailTheCheck()
    {
        SlotProblem problem = GridNetwork.Generate(5, seed: 1).ToProblem();

        SlotSchedule schedule = SearchScheduler.Run(problem, new SearchOptions(SlotCount: 5)).Schedule;

        Assert.All(schedule.Slots, slot => Assert.InRange(slot, 0, 4));
        Assert.False(ScheduleChecker.Check(problem, schedule).Valid);
    }

    [Fact]
    public void Admm_RefusesANetworkBeyondItsLimit()
    {
        SlotProblem large = GridNetwork.Generate(15, seed: 1).ToProblem();

        Assert.Contains("at most 300 devices", Assert.Throws<BadInputException>(() => Run("admm", large)).Message);
    }

    private static SlotSchedule Run(string method, SlotProblem problem) =>
        new SlotMethods(problem, Relaxation, CancellationToken.None).Schedule(EnumNames.Parse<SchedulingMethod>(method));
}
