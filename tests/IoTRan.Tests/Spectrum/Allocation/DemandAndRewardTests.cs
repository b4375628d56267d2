using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Tests.Spectrum.Allocation;

/// <summary>The demand says how many channels a station gets, and the rewards which.</summary>
public sealed class DemandAndRewardTests
{
    public static TheoryData<string> LiveMethods => [.. Enum.GetNames<AllocationMethod>()];

    [Fact]
    public void UsualPlan_GivesEachRivalItsBestChannel_AndAScarceOneToWhoEarnsMore()
    {
        NeighbourGraph pair = ChannelProblems.Grid(2, 1, radiusM: 100);
        ChannelSet[] PlanOf(params double[][] rewards) =>
            ChannelPlanner.Plan(new ChannelProblem(pair, rewards, Demand: 1), ChannelMethod.Ladder).Channels;

        Assert.Equal([ChannelSet.Of(0), ChannelSet.Of(2)], PlanOf([9, 1, 1, 1], [1, 1, 9, 1]));
        Assert.Equal([ChannelSet.Of(1), ChannelSet.Of(0)], PlanOf([10, 9], [10, 1]));
        Assert.Equal([ChannelSet.Empty, ChannelSet.Of(0)], PlanOf([1], [9]));
        Assert.Equal([ChannelSet.Of(1), ChannelSet.Of(0)], PlanOf([100, 1], [1, 0]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void UsualPlan_ServesAsManyAsTheLadder_AndEarnsNearlyTheOptimum(int demand)
    {
        (double earned, double best) = (0, 0);
        foreach (int seed in Enumerable.Range(1, 10))
        {
            NeighbourGraph graph = ChannelProblems.Scattered(7, neighbours: 3, seed);
            ChannelProblem problem = ChannelProblems.On(graph, channels: 3, RewardKind.Uniform, seed, demand);
            PlanCheck bare = problem.Solve(ChannelMethod.Ladder, new(Polish: false));
            PlanCheck usual = problem.Solve(problem.UsualMethod);

            Assert.True(usual is { Feasible: true, Maximal: true });
            Assert.True(usual.Starved <= bare.Starved && usual.Served >= bare.Served);
            (earned, best) = (earned + usual.Reward, best + ChannelProblems.BestReward(problem));
        }

        Assert.InRange(earned / best, 0.9, 1.0001);
    }

    [Theory]
    [MemberData(nameof(LiveMethods))]
    public void Live_AStationTakesItsBestChannels_AndFollowsItsDemand(string method)
    {
        float[] levelsDbm = [-66, -75, -99, -67, -66, -90];
        var settings = Networks.Tuned(levelsDbm.Length) with { Allocation = Enum.Parse<AllocationMethod>(method) };
        var runner = new NetworkRunner(settings, Networks.Reading((_, channel) => levelsDbm[channel]), seed: 1);

        runner.Apply(Networks.SpacingM, Networks.Line(stations: 1, demand: 1));
        runner.RunSafely(15_000);
        Assert.Equal(ChannelSet.Of(2), runner.OnAir("0"));

        runner.Apply(Networks.SpacingM, Networks.Line(stations: 1, demand: 2));
        runner.RunSafely(15_000);
        Assert.Equal(ChannelSet.Of(2, 5), runner.OnAir("0"));
    }

    [Theory]
    [InlineData(nameof(AllocationMethod.Negotiated))]
    [InlineData(nameof(AllocationMethod.Dual))]
    [InlineData(nameof(AllocationMethod.Fast))]
    public void Live_WhatIsBeyondADemand_GoesToTheRivals(string method)
    {
        var grid = new LiveGrid(method, side: 2, channels: 10, demand: 2);
        grid.Settle();

        Assert.All(grid.OnAir(), held => Assert.Equal(2, held.Count));
        Assert.Empty(grid.Runner.Shortcomings());
    }
}
