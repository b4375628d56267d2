using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Tests.Spectrum.Allocation;

public sealed class ChannelPlannerTests
{
    private static readonly ChannelPlanOptions Unpolished = new(Polish: false, Mend: true);

    public static TheoryData<string> Methods => [.. Enum.GetNames<ChannelMethod>()];

    public static TheoryData<string> Kinds => [.. Enum.GetNames<RewardKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Negotiated_SmallGraphs_MatchesExhaustiveSearch(string kindName)
    {
        RewardKind kind = Enum.Parse<RewardKind>(kindName);
        foreach (ChannelProblem problem in SmallProblems(kind, seeds: 6))
        {
            double best = ChannelProblems.BestReward(problem);
            PlanCheck check = problem.Solve(ChannelMethod.Negotiated);

            Assert.True(check is { Feasible: true, Maximal: true });
            Assert.Equal(best, check.Reward, tolerance: 1e-9 * best);
        }
    }

    [Theory]
    [InlineData(nameof(ChannelMethod.Negotiated))]
    [InlineData(nameof(ChannelMethod.Ladder))]
    [InlineData(nameof(ChannelMethod.Greedy))]
    [InlineData(nameof(ChannelMethod.DegreeGreedy))]
    [InlineData(nameof(ChannelMethod.Dual))]
    public void SafeMethods_AnyRewards_AreFeasibleAndMaximal(string method)
    {
        IEnumerable<ChannelProblem> problems = Enum.GetValues<RewardKind>().SelectMany(kind => SmallProblems(kind, seeds: 15));

        Assert.All(problems, problem =>
            Assert.True(problem.Solve(Enum.Parse<ChannelMethod>(method), Unpolished) is { Feasible: true, Maximal: true }));
    }

    [Fact]
    public void GreedyAndFast_DistinctRewards_EqualACentralPassByReward() => Assert.All(Enumerable.Range(1, 30), seed =>
    {
        ChannelProblem problem = ChannelProblems.On(ChannelProblems.Scattered(60, 6, seed), 1, RewardKind.Uniform, seed);
        ChannelSet[] expected = Array.ConvertAll(problem.Rewards, _ => ChannelSet.Empty);
        foreach (int station in Enumerable.Range(0, 60).OrderByDescending(station => problem.Rewards[station][0]))
        {
            bool isOpen = problem.Graph.ConflictsOf(station).All(rival => expected[rival].IsEmpty);
            expected[station] = isOpen ? problem.AvailableAt(station) : ChannelSet.Empty;
        }

        Assert.Equal(expected, ChannelPlanner.Plan(problem, ChannelMethod.Greedy).Channels);
        Assert.Equal(expected, ChannelPlanner.Plan(problem, ChannelMethod.Fast).Channels);
    });

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    [InlineData(1e300)]
    public void Negotiated_RewardsOfAnyScale_DoAsWellWithoutPolish(double scale)
    {
        ChannelProblem problem = ChannelProblems.On(ChannelProblems.Grid(10, 10, 200), 4, RewardKind.Uniform, seed: 1);
        ChannelProblem scaled = Rescaled(problem, _ => scale);
        double expected = problem.Solve(ChannelMethod.Negotiated, Unpolished).Reward;

        Assert.Equal(expected, scaled.Solve(ChannelMethod.Negotiated, Unpolished).Reward / scale, tolerance: 0.005 * expected);
    }

    [Fact]
    public void Negotiated_OneChannelRescaled_ChangesNoDecision()
    {
        ChannelProblem problem = ChannelProblems.On(ChannelProblems.Grid(10, 10, 200), 2, RewardKind.Headroom, seed: 1);
        ChannelProblem skewed = Rescaled(problem, channel => Math.Pow(2, 40 * channel));

        Assert.Equal(
            ChannelPlanner.Plan(problem, ChannelMethod.Negotiated, Unpolished).Channels,
            ChannelPlanner.Plan(skewed, ChannelMethod.Negotiated, Unpolished).Channels);
    }

    // The counts are the optima of the integer program.
    [Theory]
    [InlineData(7, 10)]
    [InlineData(10, 20)]
    [InlineData(15, 45)]
    public void Negotiated_EqualRewardsOnAGrid_PacksAsManyAsCanBe(int side, int most)
    {
        NeighbourGraph grid = ChannelProblems.Grid(side, side, Networks.SpacingM);
        ChannelProblem problem = ChannelProblems.On(grid, 1, RewardKind.Equal, seed: 1);

        Assert.Equal(most, problem.Solve(ChannelMethod.Negotiated).Grants);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnyMethod_WithADemand_LeavesNobodyAboveIt(string method) => Assert.All([0, 1, 3], demand =>
    {
        ChannelProblem problem = ChannelProblems.On(ChannelProblems.Scattered(20, 2, seed: 1), 9, RewardKind.Uniform, 1, demand);

        Assert.Equal(demand, ChannelPlanner.Plan(problem, Enum.Parse<ChannelMethod>(method)).Channels.Max(held => held.Count));
    });

    [Fact]
    public void ThePolish_TiedRewardsUnderADemand_Ends()
    {
        ChannelProblem problem =
            ChannelProblems.On(ChannelProblems.Scattered(40, 6, seed: 2), 5, RewardKind.Ties, seed: 3, demand: 2);
        using var giveUp = new CancellationTokenSource(TimeSpan.FromMinutes(2));

        ChannelPlan plan = ChannelPlanner.Plan(problem, ChannelMethod.DegreeGreedy, new(Polish: true), giveUp.Token);

        Assert.True(PlanChecker.Check(problem, plan.Channels) is { Feasible: true, Maximal: true });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnyMethod_NothingToShare_GrantsNothing(string method)
    {
        ChannelProblem[] problems =
        [
            ChannelProblems.Line(),
            ChannelProblems.Line(0, -3, 0),
            ChannelProblems.Line(1, 1) with { Rewards = [[], []] },
        ];

        Assert.All(problems, problem =>
            Assert.True(problem.Solve(Enum.Parse<ChannelMethod>(method)) is { Grants: 0, Maximal: true }));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnyMethod_Cancelled_Throws(string method) => Assert.Throws<OperationCanceledException>(() =>
        ChannelPlanner.Plan(ChannelProblems.Line(1, 2), Enum.Parse<ChannelMethod>(method), null, new CancellationToken(true)));

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Plan_RewardThatIsNoNumber_IsRefused(double reward) =>
        Assert.Throws<ArgumentException>(() => ChannelPlanner.Plan(ChannelProblems.Line(1, reward), ChannelMethod.Greedy));

    [Fact]
    public void Check_HoldersThatShareANeighbour_OverloadIt()
    {
        ChannelSet held = ChannelSet.Of(0);
        ChannelSet none = ChannelSet.Empty;
        PlanCheck check = PlanChecker.Check(ChannelProblems.Line(5, 0, 3, 1, 1, 1), [held, none, held, none, none, none]);

        Assert.Equal([(1, 0)], check.Overloaded);
        Assert.True(check is { Feasible: false, Reward: 8, Grants: 2, Starved: 3, Served: 2, Maximal: false });
    }

    [Fact]
    public void Check_UnavailableChannelOrExcessOverDemand_IsInfeasible()
    {
        ChannelSet[] plan = [ChannelSet.Of(0)];

        Assert.True(PlanChecker.Check(ChannelProblems.Line(0), plan) is { Feasible: false, Reward: 0 });
        Assert.True(PlanChecker.Check(ChannelProblems.Line(1) with { Demand = 0 }, plan) is { Feasible: false, Served: 0 });
    }

    private static ChannelProblem Rescaled(ChannelProblem problem, Func<int, double> scaleOf)
    {
        double[] Row(double[] rewards) => [.. rewards.Select((reward, channel) => scaleOf(channel) * reward)];
        return problem with { Rewards = Array.ConvertAll(problem.Rewards, Row) };
    }

    private static IEnumerable<ChannelProblem> SmallProblems(RewardKind kind, int seeds)
    {
        for (int seed = 1; seed <= seeds; seed++)
        {
            NeighbourGraph graph = ChannelProblems.Scattered(stations: 10, neighbours: 4, seed);
            yield return ChannelProblems.On(graph, channels: 3, kind, seed, demand: seed % 3 == 0 ? null : seed % 3);
        }
    }
}
