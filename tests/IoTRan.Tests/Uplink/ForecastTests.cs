using IoTRan.Api.V1;
using IoTRan.Control.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Tests.Uplink;

/// <summary>What operators are told of a plan that is overloaded, or older than its rates.</summary>
public sealed class ForecastTests
{
    private static readonly UplinkProblem Healthy = UplinkCases.Oscillating();

    [Fact]
    public async Task AtTheRatesThatItWasMadeFor_APlanKeepsItsFigures()
    {
        foreach (int seed in Enumerable.Range(0, 30))
        {
            UplinkProblem problem = UplinkGenerator.Random(seed, 3, 1 + (seed % 5), seed % 3 == 0 ? null : seed % 4);
            UplinkOutcome plan = await PlanAsync(problem);

            Assert.Equal(plan.LogUtility!.Value, plan.Under(problem).LogUtility!.Value, 1e-6);
        }
    }

    [Fact]
    public async Task WithEveryAggregatorOverloaded_TheUrgentClassStillWaitsThere_AndTheOtherForEver()
    {
        GetUplinkPlanResponse shown = (await PlanAsync(WithArrivals(0.4, 50))).ToResponse(UplinkMethod.Prices);

        // 1 s to send, and a link that is always busy, at a load of 0.4. The server adds 0.01 s at a load of 0.016.
        Assert.Equal(1 + (1 / 0.6) + (0.01 / 0.984), shown.Classes[0].LatencyS, 0.001);
        Assert.Equal(("overloaded", false), (shown.Classes[1].State, shown.Classes[1].HasLatencyS));
        Assert.Equal((true, 0), (shown.Classes[1].HasUtility, shown.Classes[1].Utility));
        Assert.Equal((false, false, 0), (shown.HasLogUtility, shown.HasGap, shown.UtilityByRound.Count));
    }

    [Theory]
    [InlineData(0.4, 0.4, 2000, "late overloaded")]
    [InlineData(0.4, 0.4, 100, "overloaded overloaded")]
    [InlineData(0, 0.4, 100, "no_traffic overloaded")]
    public async Task WithTheServerOverloaded_OnlyAnIdleClassHasNoTraffic(
        double firstPerS, double secondPerS, double serverBps, string states)
    {
        UplinkOutcome plan = await PlanAsync(WithArrivals(firstPerS, secondPerS) with { ServerBps = serverBps });

        Assert.Equal(states.Split(' '), plan.ToResponse(UplinkMethod.Prices).Classes.Select(each => each.State));
    }

    [Fact]
    public async Task AnOldPlan_IsJudgedAtTheNewRates()
    {
        UplinkOutcome old = await PlanAsync(Healthy);

        UplinkOutcome busier = old.Under(WithArrivals(0.45, 0.45));
        UplinkOutcome flooded = old.Under(WithArrivals(0.6, 0.6));
        UplinkOutcome joined =
            old.Under(Healthy with { Aggregators = [.. Healthy.Aggregators, new("new", [1, 1], 1)] });

        Assert.True(busier.LogUtility < old.LogUtility - 1);
        Assert.Null(busier.Gap);
        Assert.Null(flooded.LogUtility);
        Assert.All(flooded.Aggregators, node => Assert.Contains("is overloaded", node.Overload));
        Assert.All(joined.ToResponse(UplinkMethod.Prices).Classes, each => Assert.Equal("unknown", each.State));
    }

    [Fact]
    public async Task Advice_NamesNodesWhoseSubcarriersAloneWouldChange_AndThoseThatWouldGo()
    {
        var traffic = new Traffic([Healthy.Traffic.Classes[0]], ServiceKind.Exponential);
        Task<UplinkOutcome> PlanForAsync(params double[] perS) => PlanAsync(new UplinkProblem(
            traffic, 80_000, [0], [.. perS.Select((rate, id) => new Aggregator($"ma{id}", [rate], null, 800))], 10));
        UplinkOutcome even = await PlanForAsync(2, 2);

        var shifted = UplinkAdvice.Of(even, await PlanForAsync(7.5, 1.5));

        Assert.Equal(["ma0", "ma1"], shifted.Nodes);
        Assert.Equal([new("ma0", 5, 8), new("ma1", 5, 2)], shifted.Subcarriers);
        Assert.Contains("ma1", UplinkAdvice.Of(even, await PlanForAsync(2)).Nodes);
        Assert.Empty(UplinkAdvice.Of(even, await PlanForAsync(2, 2)).Nodes);
    }

    private static UplinkProblem WithArrivals(params double[] perS) =>
        Healthy with { Aggregators = Array.ConvertAll(Healthy.Aggregators, each => each with { ArrivalsPerS = perS }) };

    private static Task<UplinkOutcome> PlanAsync(UplinkProblem problem) =>
        UplinkOutcome.NegotiateAsync(problem, new(), Guid.Empty, new LocalCourier().SendAsync, default);
}
