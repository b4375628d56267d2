using IoTRan.Uplink;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Paper;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Tests.Uplink;

public sealed class ModelTests
{
    [Theory]
    [InlineData(true, false, new[] { 7 / 6.0, 11 / 3.0, 7 / 3.0, 7 / 3.0 })]
    [InlineData(true, true, new[] { 4 / 3.0, 14 / 3.0, 10 / 3.0, 8 / 3.0 })]
    [InlineData(false, false, new[] { 1.5, 3, 2, 2.5 })]
    [InlineData(false, true, new[] { 2.0, 4, 3, 3 })]
    public void TwoClasses_HaveTheirKnownLatencies(bool isPreemptive, bool isExponential, double[] expectedS)
    {
        UplinkProblem problem = UplinkCases.TwoClasses(isExponential ? ServiceKind.Exponential : ServiceKind.Deterministic);
        var node = new QueueNode(problem.Traffic, problem.DirectPerS, problem.ServerBps, isPreemptive);

        Assert.Equal(expectedS, node.LatenciesS([0, 1]).Concat(node.LatenciesS([1, 0])), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(11, -39.981850072)]
    [InlineData(12, -43.981850072)]
    public void Utility_DoesNotCancelForLongLatencies(double latencyS, double expected) =>
        Assert.Equal(expected, new TrafficClass("c", 8, SteepnessPerS: 4, NeedS: 1, Weight: 1).LogUtility(latencyS), 9);

    [Theory]
    [InlineData(nameof(UplinkMethod.Prices))]
    [InlineData(nameof(UplinkMethod.Paper))]
    [InlineData(nameof(UplinkMethod.Sso))]
    public void TwoClasses_AreBestServedByAMix(string method)
    {
        UplinkPlan plan = UplinkPlanner.Plan(UplinkCases.TwoClasses(), new(Enum.Parse<UplinkMethod>(method)));

        Assert.Equal(-1.241216422, plan.LogUtility, 9);
        Assert.Equal([0, 1], plan.Server[0].Order);
        Assert.Equal(2 / 3.0, plan.Server[0].Share, 6);
    }

    [Fact]
    public async Task OneOrderAlone_HasItsKnownGap()
    {
        AggregatorGroup group =
            await AggregatorGroup.EnrolAsync(UplinkCases.TwoClasses(), Guid.Empty, new LocalCourier().SendAsync, default);
        double[] latenciesS = [4 / 3.0, 14 / 3.0];

        Assert.Equal(-1.350329, group.Objective.LogUtility(latenciesS), 6);
        Assert.Equal([0.339244, 0.660756], group.Objective.Prices(latenciesS).Select(price => Math.Round(price, 6)));
        Assert.Equal(0.643025, await new PriceProtocol(group).GapOfAsync(latenciesS, []), 6);
    }

    [Fact]
    public void TheIndexRule_FailsAtAServerWithFixedSizes()
    {
        UplinkProblem problem = UplinkCases.TwoClasses(ServiceKind.Deterministic);
        (QueueNode server, double[] prices) = (problem.ServerNode(), [1.1, 1]);

        Assert.Equal(4.95, server.Cost(CheapestOrders.ByIndex(problem.ToObjective(), prices), prices), 12);
        Assert.Equal(4.9, server.Cost(new CheapestOrders(problem.ToObjective(), server).AtServer(prices), prices), 12);
    }

    [Fact]
    public void ALoadOfExactlyOne_NeedsAnotherSubcarrier() =>
        Assert.Equal(3, new Aggregator("a", [2, 0], null, SubcarrierBps: 800).LeastSubcarriers(UplinkCases.TwoClasses().Traffic));

    [Fact]
    public void EqualShares_AreTheMeanOverAllOrders()
    {
        UplinkProblem problem = UplinkGenerator.Random(seed: 3, classCount: 5, aggregators: 2);
        OrderShare[] all = Mixes.Merged(SingleStage.OrdersOf([0, 1, 2, 3, 4]).Select(order => new OrderShare(order, 1)));

        Assert.Equal(
            problem.ServerNode().LatenciesS(all), EqualShares.LatenciesS(problem.ServerNode(), problem.ToObjective()),
            (a, b) => Math.Abs(a - b) < 1e-9 * a);
    }

    [Fact]
    public void TheChecker_RefusesAPlanThatIsNotWhatItClaims()
    {
        UplinkProblem problem = UplinkGenerator.Random(seed: 1, classCount: 3, aggregators: 3, spareSubcarriers: 2);
        UplinkPlan plan = UplinkPlanner.Plan(problem, new());

        Assert.Null(PlanChecker.FaultOf(problem, plan));
        Assert.Contains("repeats class", PlanChecker.FaultOf(problem, plan with { Server = Mixes.Only([0, 1, 1]) }));
        Assert.Contains("too many", PlanChecker.FaultOf(problem with { Subcarriers = problem.Subcarriers - 1 }, plan));
        Assert.Contains("log utility", PlanChecker.FaultOf(problem, plan with { LogUtility = plan.LogUtility + 0.01 }));
    }
}
