using IoTRan.Control.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Tests.Uplink;

/// <summary>Two aggregators with links of 100 packets a second. Rates are of alarms and of reports.</summary>
public sealed class PushBackTests
{
    private const double Bits = 800;

    private static readonly Traffic Traffic = new(
        [new("alarm", Bits, SteepnessPerS: 100, NeedS: 0.05, Weight: 1), new("report", Bits, 5, NeedS: 1, Weight: 1)],
        ServiceKind.Deterministic);

    [Theory]
    [InlineData(40, 50, null)]
    [InlineData(39, 120, 0.5)]
    [InlineData(150, 120, 0.02)]
    public async Task AFullAggregator_AdmitsTheReportsThatFitBesideAllAlarms(
        double alarms, double reports, double? share)
    {
        UplinkOutcome plan = await PlanAsync([alarms, reports], [10, 10], serverPerS: 1000);

        Assert.Equal(share is null ? null : [1, share.Value], plan.Aggregators[0].Admitted);
        Assert.Null(plan.Aggregators[1].Admitted);
    }

    [Fact]
    public async Task AFullServer_BarsBehindEveryAggregator_AndEachIsToldWhenThatChanges()
    {
        UplinkOutcome full = await PlanAsync([9, 60], [10, 20], serverPerS: 59.6);
        UplinkOutcome fuller = await PlanAsync([9, 80], [10, 20], serverPerS: 59.6);

        Assert.All(
            full.ToResponse(UplinkMethod.Prices).Aggregators,
            node => Assert.Equal(KeyValuePair.Create("report", 0.5), Assert.Single(node.Admitted)));
        Assert.Equal(["a", "b"], fuller.NodesChangedSince(full));
    }

    [Fact]
    public async Task TrafficThatCannotBeBarred_LeavesLessForTheRest()
    {
        UplinkOutcome plan = await PlanAsync([0, 25], [0, 25], serverPerS: 60 / 0.99, directReports: 50);

        Assert.All(plan.Aggregators, node => Assert.Equal([1, 0.2], node.Admitted!));
    }

    private static async Task<UplinkOutcome> PlanAsync(
        double[] first, double[] second, double serverPerS, double directReports = 0)
    {
        var problem = new UplinkProblem(
            Traffic, serverPerS * Bits, [0, directReports],
            [new("a", first, 100 * Bits), new("b", second, 100 * Bits)]);
        UplinkOutcome plan = await UplinkOutcome.NegotiateAsync(
            problem, UplinkOptions.Live(UplinkMethod.Prices), Guid.NewGuid(), new LocalCourier().SendAsync, default);
        return plan.WithPushBack(problem, isReporting: _ => true);
    }
}
