using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Control.Uplink;
using IoTRan.Spectrum.Controls;
using IoTRan.Tests.Uplink;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using static IoTRan.Tests.Loops.LoopCases;

namespace IoTRan.Tests.Loops;

public sealed class UplinkLoopTests
{
    [Fact]
    public async Task AnAggregator_IsPlannedForWhatItMeasured_AndAgainOnlyOnceThatHasMovedEnough()
    {
        UplinkProblem declared = UplinkCases.Oscillating();
        var uplink = new DrivenLoop(UplinkLoop.Kind, Spec(stations: 1).WithUplink(declared));
        async Task<int> NegotiationsAfterAsync(double perS)
        {
            uplink.Take(new Report { Arrivals = new() { Aggregator = "ma1", PerSecond = { ["c1"] = perS } } });
            await uplink.RunAsync();
            return uplink.Negotiations;
        }

        Assert.Equal(1, await NegotiationsAfterAsync(0.1));

        Aggregator quieter = declared.Aggregators[0] with { ArrivalsPerS = [0.1, 0.4] };
        UplinkProblem measured = declared with { Aggregators = [quieter, .. declared.Aggregators[1..]] };
        GetUplinkPlanResponse plan = await uplink.DescribeAsync<GetUplinkPlanResponse>(new GetUplinkPlanRequest());
        Assert.Equal(UplinkPlanner.Plan(measured, UplinkOptions.Live(UplinkMethod.Prices)).LogUtility, plan.LogUtility);
        Assert.Equal(1, await NegotiationsAfterAsync(0.101));
        Assert.Equal(1, await NegotiationsAfterAsync(0.1019));
        Assert.Equal(2, await NegotiationsAfterAsync(0.103));
        uplink.Apply(Spec(stations: 2).WithUplink(declared));
        Assert.Equal(2, await NegotiationsAfterAsync(0.103));
    }

    [Fact]
    public async Task ANode_IsToldOnlyWhatIsStored_AndCountsAsUnconfirmedUntilItAnswers()
    {
        UplinkProblem declared = UplinkGenerator.Random(seed: 1, classCount: 2, aggregators: 2, spareSubcarriers: 2);
        var uplink = new DrivenLoop(UplinkLoop.Kind, Spec(stations: 1).WithUplink(declared)) { IsStoreFull = true };
        Aggregator node = declared.Aggregators[0];

        uplink.Take(Arrivals(node, declared.Traffic));
        await uplink.RunAsync();
        Assert.Null(uplink.Loop.OrderFor(node.Id, toldVersion: 0));
        Assert.Contains("The disk is full.", Assert.Single(uplink.Loop.Health().Faults));

        uplink.IsStoreFull = false;
        await uplink.RunAsync();
        Assert.Equal(1, uplink.Loop.Health().Unconfirmed);

        uplink.Take(UplinkAgent.ConfirmationOf(uplink.Loop.OrderFor(node.Id, 0)!.Message!.UplinkOrders.Single()));
        await uplink.RunAsync();
        Assert.Equal((0, true), (uplink.Loop.Health().Unconfirmed, uplink.Loop.Health().IsSettled));
    }

    [Fact]
    public async Task AReplacedAgent_CannotTakeANodesSubcarriersAwayByRepeatingItself()
    {
        UplinkProblem declared = UplinkGenerator.Random(seed: 1, classCount: 2, aggregators: 2, spareSubcarriers: 2);
        var uplink = new DrivenLoop(UplinkLoop.Kind, Spec(stations: 1).WithUplink(declared));
        Report arrivals = Arrivals(declared.Aggregators[0], declared.Traffic);
        var leaving =
            new Report { UplinkConfirmation = new() { Aggregator = arrivals.Arrivals.Aggregator, Leaving = true } };
        uplink.Take("newer", arrivals);

        uplink.Loop.Take(new("older", [new(arrivals, 0) { IsRepeat = true }, new(leaving, 0) { IsRepeat = true }]));
        await uplink.RunAsync();

        Assert.Equal("newer", Assert.Single(((UplinkRecord)uplink.Stored!).Grants).Value.Agent);
    }

    [Theory]
    [InlineData("nothing", true)]
    [InlineData("frozen", false)]
    [InlineData("paper", false)]
    [InlineData("the flooder stops", false)]
    public async Task Barring_LastsOnlyWhileItIsKeptUpToDate(string change, bool lasts)
    {
        var traffic =
            new Traffic([new("alarm", 800, 100, 0.05, 1), new("report", 800, 5, 1, 1)], ServiceKind.Deterministic);
        Aggregator[] nodes = [new("modest", [1, 10], RateBps: 1e6), new("flooder", [1, 200], RateBps: 1e6)];
        NetworkSpec spec = Spec(stations: 1).WithUplink(new UplinkProblem(traffic, ServerBps: 80_000, [0, 0], nodes));
        spec = spec with { Settings = spec.Settings with { StaleAfterMs = 3000 } };
        var uplink = new DrivenLoop(UplinkLoop.Kind, spec);
        async Task<bool> IsModestBarredAsync(Aggregator[] reporting)
        {
            for (int second = 0; second < 5; second++)
            {
                uplink.Take([.. reporting.Select(node => Arrivals(node, traffic))]);
                await uplink.RunAsync(durationMs: 1000);
            }

            return uplink.Loop.OrderFor("modest", toldVersion: 0)!.Message!.UplinkOrders.Single().Admitted.Count > 0;
        }

        Assert.True(await IsModestBarredAsync(nodes));
        NetworkControls frozen = NetworkControls.None with { Channels = new() { Mode = ControlMode.Frozen } };
        uplink.Apply(change switch
        {
            "frozen" => spec with { Controls = frozen },
            "paper" => spec with { Uplink = spec.Uplink! with { Method = UplinkMethod.Paper } },
            _ => spec,
        });

        Assert.Equal(lasts, await IsModestBarredAsync(change == "the flooder stops" ? nodes[..1] : nodes));
    }

    [Fact]
    public void ArrivalsThatNameOneClass_KeepTheRatesOfTheOthers()
    {
        var older = new Report { Arrivals = new() { PerSecond = { ["a"] = 1, ["b"] = 2 }, RateBps = 9 } };
        var newer = new Report { Arrivals = new() { PerSecond = { ["b"] = 0 } } };

        Assert.Equal(
            new Arrivals { PerSecond = { ["a"] = 1, ["b"] = 0 }, RateBps = 9 },
            UplinkLoop.Kind.Merge(older, newer).Arrivals);
        Assert.Equal(2, older.Arrivals.PerSecond["b"]);
    }
}
