using IoTRan.Radio;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;
using IoTRan.Uplink.Subcarriers;

namespace IoTRan.Tests.Uplink;

public sealed class PlannerTests
{
    [Fact]
    public void Prices_CloseTheGapAndNeverLoseUtility()
    {
        foreach (UplinkProblem problem in Enumerable.Range(0, 150)
            .Select(seed => UplinkGenerator.Random(seed, 2 + (seed % 15), seed % 7)))
        {
            UplinkPlan plan = Checked(problem, new());

            Assert.InRange(plan.Gap, 0, 1e-8);
            Assert.All(plan.UtilityByRound.Zip(plan.UtilityByRound[1..]), pair => Assert.True(pair.Second > pair.First - 1e-12));
        }
    }

    [Fact]
    public void Prices_EqualSso_AndThePapersGapIsHonest()
    {
        foreach (UplinkProblem problem in Enumerable.Range(500, 120)
            .Select(seed => UplinkGenerator.Random(seed, 1 + (seed % 5), seed % 4)))
        {
            double optimum = Checked(problem, new(UplinkMethod.Sso)).LogUtility;
            UplinkPlan paper = Checked(problem, new(UplinkMethod.Paper));

            Assert.Equal(optimum, Checked(problem, new()).LogUtility, 1e-8);
            Assert.InRange(optimum - paper.LogUtility, -1e-8, paper.Gap + 1e-8);
        }
    }

    [Fact]
    public void ThePapersProtocol_OscillatesAsPrinted_AndNotInTurns()
    {
        UplinkPlan undamped = Checked(UplinkCases.Oscillating(), new(UplinkMethod.Paper, IsUndamped: true));

        Assert.Equal([-5.39378, -7.358836], undamped.UtilityByRound[^2..].Select(utility => Math.Round(utility, 6)));
        Assert.Equal(-2.656435, Checked(UplinkCases.Oscillating(), new(UplinkMethod.Paper)).LogUtility, 6);
    }

    [Fact]
    public void EqualClasses_AreServedAlikeWithFewOrders()
    {
        TrafficClass[] classes = [.. Enumerable.Range(0, 7).Select(each => new TrafficClass($"c{each}", 800, 1, 4, 1))];
        var problem = new UplinkProblem(new(classes, ServiceKind.Exponential), 800, [.. classes.Select(_ => 0.1)], []);

        UplinkPlan plan = Checked(problem, new(UplinkMethod.Paper));

        Assert.InRange(plan.Server.Length, 2, 8);
        Assert.All(plan.LatenciesS, latencyS => Assert.Equal(1 / 0.3, latencyS, 4));
    }

    [Fact]
    public async Task Subcarriers_AreThoseOfPlanningEveryWay()
    {
        foreach (UplinkProblem problem in Enumerable.Range(0, 40)
            .Select(seed => UplinkGenerator.Random(seed, 3, 1 + (seed % 4), seed % 6)))
        {
            var protocol =
                new PriceProtocol(await AggregatorGroup.EnrolAsync(problem, Guid.Empty, new LocalCourier().SendAsync, default));
            double optimum =
                (await Task.WhenAll(ExactSubcarriers.Ways(problem).Select(protocol.RunAsync))).Max(plan => plan.LogUtility);
            UplinkPlan priced = Checked(problem, new());

            Assert.Equal(optimum, Checked(problem, new(Subcarriers: SubcarrierMethod.Exact)).LogUtility, 1e-8);
            Assert.InRange(optimum - priced.LogUtility, -1e-8, (priced.SubcarrierGap ?? 0) + 1e-8);
            Assert.True(RealValuedBound.Of(problem) > optimum - 1e-8);
            Assert.Equal(problem.Subcarriers, priced.Subcarriers.Sum());
            Assert.Equal(problem.Subcarriers, Checked(problem, new(UplinkMethod.Paper)).Subcarriers.Sum());
        }
    }

    [Theory]
    [InlineData(true, -1.646200, 1e-8)]
    [InlineData(false, -0.537508, 1e-4)]
    public void TheFormulaCase_ReachesItsUtility(bool isExponential, double expected, double mostGap)
    {
        UplinkPlan plan =
            Checked(UplinkGenerator.Formula(isExponential ? ServiceKind.Exponential : ServiceKind.Deterministic), new());

        Assert.Equal(expected, plan.LogUtility, 1e-6);
        Assert.InRange(plan.Gap, 0, mostGap);
    }

    [Fact]
    public void WithTooManyClassesForAnExactOrder_TheDoubtStillCoversEveryOrderTried()
    {
        UplinkProblem problem = UplinkGenerator.Random(seed: 1, classCount: 24, aggregators: 3);
        (QueueNode server, Random random) = (problem.ServerNode(), Seeds.Stream(1));
        double[] prices = problem.ToObjective().Prices(server.LatenciesS(problem.Traffic.ByUrgency()));
        var orders = new CheapestOrders(problem.ToObjective(), server);
        int[] order = orders.AtServer(prices);
        (double cost, double doubt) = (server.Cost(order, prices), orders.OrderGap(order, prices));

        for (int swap = 0; swap < 2000; swap++)
        {
            int[] other = [.. order];
            random.Shuffle(other.AsSpan(random.Next(20), 4));
            Assert.True(server.Cost(other, prices) >= cost - doubt);
        }

        Assert.InRange(doubt, 1e-12, cost / 2);
    }

    [Theory]
    [InlineData(nameof(UplinkMethod.Prices), 0.1)]
    [InlineData(nameof(UplinkMethod.Paper), 0.1)]
    [InlineData(nameof(UplinkMethod.Prices), 0.9)]
    public async Task LostRepeatedAndForgottenMessages_ChangeNoPlan(string method, double loss)
    {
        var options = new UplinkOptions(Enum.Parse<UplinkMethod>(method), MostIterations: 1000);
        foreach (int seed in Enumerable.Range(0, 30))
        {
            UplinkProblem measured = UplinkGenerator.Random(seed, 4, 5, spareSubcarriers: 4);
            (LocalCourier nodes, Random random) = (new(), Seeds.Stream(seed));
            UplinkRequest? stale = null;
            async Task<Reply?> SendBadlyAsync(string id, Guid negotiation, UplinkRequest request)
            {
                if (random.NextDouble() < 0.05)
                {
                    nodes.Restart(id);
                }
                else if (random.NextDouble() < 0.05 && stale is not null)
                {
                    await nodes.SendAsync(id, Guid.Empty, stale);
                }

                stale = request is Enrol ? request : stale;
                Reply? reply = random.NextDouble() < loss ? null : await nodes.SendAsync(id, negotiation, request);
                return random.NextDouble() < loss ? null : reply;
            }

            UplinkOutcome outcome =
                await UplinkOutcome.NegotiateAsync(measured, options, Guid.NewGuid(), SendBadlyAsync, default);

            Assert.Equal(UplinkPlanner.Plan(measured, options).LogUtility, outcome.LogUtility);
        }
    }

    [Fact]
    public async Task UnderAnyOverload_EveryNodeGetsOrdersAndSubcarriersAddUp()
    {
        var kinds = new HashSet<(bool Aggregator, bool Server)>();
        foreach (int seed in Enumerable.Range(0, 300))
        {
            Random random = Seeds.Stream(seed);
            UplinkProblem calm = UplinkGenerator.Random(seed, 3, 1 + (seed % 5), seed % 3 == 0 ? null : seed % 4);
            Aggregator Disturbed(Aggregator each) => each with
            {
                ArrivalsPerS = random.Next(3) == 0
                    ? Array.ConvertAll(each.ArrivalsPerS, rate => rate * Math.Pow(30, random.NextDouble())) : each.ArrivalsPerS,
                PinnedSubcarriers = each.Bids && seed % 7 == 0 && each.Id == "ma0" ? 1 : null,
            };
            UplinkProblem problem = calm with
            {
                Aggregators = Array.ConvertAll(calm.Aggregators, Disturbed),
                Subcarriers = seed % 11 == 0 ? 1 : calm.Subcarriers,
            };

            UplinkOutcome plan = await UplinkOutcome.NegotiateAsync(
                problem, new((UplinkMethod)(seed % 2)), Guid.Empty, new LocalCourier().SendAsync, default);

            Assert.InRange(plan.Aggregators.Sum(node => node.Subcarriers ?? 0), 0, problem.Subcarriers);
            foreach ((Aggregator each, NodePlan node) in problem.Aggregators.Zip(plan.Aggregators))
            {
                bool keepsUp = problem.Traffic.OfferedBps(each.ArrivalsPerS) < each.RateAt(node.Subcarriers ?? 0);
                Assert.True(keepsUp == node.Overload is null, $"Seed {seed}: {node.Overload}");
                Assert.True(keepsUp || plan.Mixes[node.Mix].Single().Order.SequenceEqual(problem.Traffic.ByUrgency()));
            }

            bool isOverloaded = plan.NodesById().Values.Any(node => node.Overload is not null);
            Assert.Equal(isOverloaded, plan.LogUtility is null);
            Assert.Equal(isOverloaded, plan.LatenciesS.Contains(double.PositiveInfinity));
            Assert.All(plan.LatenciesS, latencyS => Assert.True(latencyS is null or > 0, $"Seed {seed}: {latencyS}"));
            kinds.Add((plan.Aggregators.Any(node => node.Overload is not null), plan.Server.Overload is not null));
        }

        Assert.Equal(4, kinds.Count);
    }

    private static UplinkPlan Checked(UplinkProblem problem, UplinkOptions options)
    {
        UplinkPlan plan = UplinkPlanner.Plan(problem, options);
        Assert.Null(PlanChecker.FaultOf(problem, plan));
        return plan;
    }
}
