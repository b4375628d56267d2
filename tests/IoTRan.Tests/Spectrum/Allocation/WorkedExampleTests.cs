using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Tests.Spectrum.Allocation;

/// <summary>Problems small enough to follow on paper.</summary>
public sealed class WorkedExampleTests
{
    private static readonly NeighbourGraph Pair = ChannelProblems.Grid(2, 1, Networks.SpacingM);

    [Fact]
    public void FastPrinted_FallingLine_Oscillates()
    {
        ChannelProblem line = ChannelProblems.Line(5, 4, 3, 2, 1);
        int[] HoldersAfter(int iterations) =>
            Holders(ChannelPlanner.Plan(line, ChannelMethod.FastPrinted, new ChannelPlanOptions(iterations)));

        Assert.All([1, 3, 49], odd => Assert.Equal([0], HoldersAfter(odd)));
        Assert.All([2, 4, 50], even => Assert.Equal([0, 3, 4], HoldersAfter(even)));
    }

    [Fact]
    public void Greedy_FallingLine_FindsTheOptimumInTwoPhases()
    {
        ChannelPlan plan = ChannelPlanner.Plan(ChannelProblems.Line(5, 4, 3, 2, 1), ChannelMethod.Greedy);

        Assert.Equal([0, 3], Holders(plan));
        Assert.Equal((2, 8), (plan.Phases, plan.Rounds));
    }

    [Fact]
    public void BestStationBlocksTwoOthers_OnlyPlainGreedyFallsForIt()
    {
        ChannelProblem line = ChannelProblems.Line(3, 4, 1, 3);

        Assert.Equal([1], Holders(ChannelPlanner.Plan(line, ChannelMethod.Greedy)));
        Assert.Equal([0, 3], Holders(ChannelPlanner.Plan(line, ChannelMethod.Greedy, new ChannelPlanOptions(Polish: true))));
        Assert.Equal([0, 3], Holders(ChannelPlanner.Plan(line, ChannelMethod.DegreeGreedy)));
        Assert.Equal([0, 3], Holders(ChannelPlanner.Plan(line, ChannelMethod.Negotiated, new ChannelPlanOptions(Polish: false))));
    }

    [Fact]
    public void Fast_EqualRewards_CannotBreakTheTie() =>
        Assert.Equal([0, 1, 2], Holders(ChannelPlanner.Plan(ChannelProblems.Line(1, 1, 1), ChannelMethod.Fast)));

    [Fact]
    public void Dual_FixedStep_RaisesPricesUntilThePoorerStationGivesUp()
    {
        DualNode Node(float reward) => new([reward], iterations: 5, stepShareAt: _ => 0.4f / 3);
        (double, double)[] sent = Transcript(Node(3), Node(2));

        Assert.Equal([(1, 1), (0.4, 0.4), (1, 1), (0.8, 0.8), (1, 1), (1.2, 1.2), (1, 0), (1.2, 1.2), (1, 0)], sent);
    }

    [Fact]
    public void Negotiation_WithoutPush_MovesTheShareToTheRicherStation()
    {
        var tuning = new NegotiationTuning { Iterations = 4, PenaltyShare = 0.5f, FinalPush = 0, TieBreakShare = 0 };
        (double, double)[] sent = Transcript(new NegotiationNode(0, [30], 1, tuning), new NegotiationNode(1, [15], 1, tuning));

        Assert.Equal((15, 15), sent[0]);
        Assert.Equal([(1, 0.5), (1, 0.5), (1, 0.25), (1, 0)], sent.Where((_, round) => round % 2 == 1));
    }

    [Fact]
    public void Ladder_TwoStations_ShareFourChannelsInOnePhase()
    {
        int[] OrderOf(int station) => [.. Enumerable.Range(0, 4).OrderBy(channel => LadderBids.Preference(station, channel))];
        ChannelPlan plan = ChannelPlanner.Plan(new ChannelProblem(Pair, [[1, 1, 1, 1], [1, 1, 1, 1]], 4), ChannelMethod.Ladder);

        Assert.Equal(16294208416658607535, LadderBids.Preference(0, 0));
        Assert.Equal(14135772400868000056, LadderBids.Preference(1, 0));
        Assert.Equal(10451216379200822465, LadderBids.Preference(0, 1));
        Assert.Equal([3, 1, 2, 0], OrderOf(0));
        Assert.Equal([1, 3, 2, 0], OrderOf(1));
        Assert.Equal([ChannelSet.Of(0, 2, 3), ChannelSet.Of(1)], plan.Channels);
        Assert.Equal(1, plan.Phases);
    }

    [Fact]
    public void Ladder_WithClaims_EvensTheTwoStationsOut()
    {
        var problem = new ChannelProblem(Pair, [[1, 1, 1, 1], [1, 1, 1, 1]], Demand: null);
        ChannelPlan plan = ChannelPlanner.Plan(problem, ChannelMethod.Ladder, new(Polish: false, Claims: true));

        Assert.Equal([2, 2], plan.Channels.Select(held => held.Count));
    }

    private static int[] Holders(ChannelPlan plan) =>
        [.. Enumerable.Range(0, plan.Channels.Length).Where(station => !plan.Channels[station].IsEmpty)];

    private static (double, double)[] Transcript(params IPricingNode[] pair) =>
        [.. PricedPlanner.Exchange(Pair, pair).Select(sent => (Math.Round(sent[0][0], 5), Math.Round(sent[1][0], 5)))];
}
