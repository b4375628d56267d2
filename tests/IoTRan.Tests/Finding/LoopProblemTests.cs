using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Control.Networks;
using IoTRan.Control.Slots;
using IoTRan.Control.Uplink;
using IoTRan.Slots.Model;
using IoTRan.Spectrum.Controls;
using IoTRan.Tests.Loops;
using IoTRan.Uplink.Model;
using static IoTRan.Tests.Loops.LoopCases;

namespace IoTRan.Tests.Finding;

/// <summary>What the planning loops say of their devices and nodes.</summary>
public sealed class LoopProblemTests
{
    // Alone in its slot, a device has all of the default headroom.
    private const double WholeMarginDb = 3.01;

    private static readonly NetworkControls Frozen =
        NetworkControls.None with { Channels = new() { Mode = ControlMode.Frozen } };

    private static readonly NetworkSpec Capped =
        Spec(stations: 1) with { Slots = new() { Parameters = SlotParameters.Default with { MostPowerDbm = 20 } } };

    [Fact]
    public async Task Margins_AreThereAtTheFirstCall_AfterARestartToo_ButAreNotSentToRadios()
    {
        var slots = new DrivenLoop(SlotLoop.Kind, Capped);
        await HearAsync(slots, ("near", -70), ("far", -150));
        slots.Restart();

        ListDevicesResponse list = await ListAsync(slots);
        var quality = await slots.DescribeAsync<GetSlotQualityResponse>(new GetSlotQualityRequest());
        Problem problem = Assert.Single(slots.Loop.Problems().Problems);

        Assert.Equal([("far", false), ("near", true)], list.Devices.Select(device => (device.Id, device.HasSlot)));
        Assert.Equal(("0", WholeMarginDb), (list.Devices[1].Station, list.Devices[1].MarginDb));
        Assert.Equal(("near", (float)WholeMarginDb), (quality.Tightest.Single(), quality.MarginsDb.Single()));
        Assert.Equal(("out_of_reach", "far", list.Devices[0].Problem), (problem.Kind, problem.Id, problem.Detail));
        Assert.False(slots.Loop.OrderFor("0", toldVersion: 0)!.Message!.Schedules[0].Devices[0].HasMarginDb);
    }

    [Fact]
    public async Task AFrozenSchedule_IsJudgedByWhatIsHeardNow()
    {
        var slots = new DrivenLoop(SlotLoop.Kind, Capped);
        await HearAsync(slots, ("fading", -70), ("steady", -70));
        slots.Apply(Capped with { Controls = Frozen });

        await HearAsync(slots, ("fading", -75), ("steady", -70), ("new", -70));

        ListDevicesResponse list = await ListAsync(slots);
        Assert.Equal(
            [("new", 0, true), ("fading", -1.99, true), ("steady", WholeMarginDb, false)],
            list.Devices.Select(device => (device.Id, device.MarginDb, device.Problem.Length > 0)));
        Assert.Equal(
            [("not_decoded", "fading"), ("not_decoded", "new")],
            slots.Loop.Problems().Problems.Select(problem => (problem.Kind, problem.Id)));
    }

    [Fact]
    public async Task ADeviceThatCannotTurnDown_HasTheSameMargin_FrozenOrNot()
    {
        NetworkSpec floored =
            Capped with { Slots = new() { Parameters = SlotParameters.Default with { LeastPowerDbm = 0 } } };
        var slots = new DrivenLoop(SlotLoop.Kind, floored);
        await HearAsync(slots, ("loud", -60));
        ListDevicesResponse live = await ListAsync(slots);

        slots.Apply(floored with { Controls = Frozen });
        await slots.RunAsync();

        Assert.InRange(live.Devices[0].MarginDb, 20, 40);
        Assert.Equal(live, await ListAsync(slots));
    }

    [Fact]
    public async Task AScheduleThatCannotBeStored_IsAFault()
    {
        var slots = new DrivenLoop(SlotLoop.Kind, Capped) { IsStoreFull = true };

        await HearAsync(slots, ("near", -70));

        Problem fault = Assert.Single(slots.Loop.Problems().Problems);
        Assert.Equal(("fault", "network"), (fault.Kind, fault.Subject));
        Assert.EndsWith("The disk is full.", fault.Detail);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(9.5, "late class alarm")]
    [InlineData(50, "overloaded aggregator north, late class alarm")]
    public async Task TheUplink_NamesItsOverloadedNodes_AndItsLateClasses(double perSecond, string named)
    {
        var traffic = new Traffic([new TrafficClass("alarm", 1000, 10, 0.5, 1)], ServiceKind.Exponential);
        var problem = new UplinkProblem(traffic, 1e6, [0], [new Aggregator("north", [perSecond], 10_000, null)], 0);
        var uplink = new DrivenLoop(UplinkLoop.Kind, Spec(stations: 1).WithUplink(problem));

        await uplink.RunAsync();

        IEnumerable<string> problems =
            uplink.Loop.Problems().Problems.Select(each => $"{each.Kind} {each.Subject} {each.Id}");
        Assert.Equal(named, string.Join(", ", problems));
    }

    private static async Task<ListDevicesResponse> ListAsync(DrivenLoop slots) =>
        new DeviceQuery(new()).PageOf(await slots.DescribeAsync<ListDevicesResponse>(new ListDevicesRequest()));

    private static Task HearAsync(DrivenLoop slots, params (string Id, double GainDb)[] devices)
    {
        IEnumerable<HeardDevice> heard =
            devices.Select(each => new HeardDevice { Device = each.Id, GainDb = each.GainDb });
        slots.Take(new Report { Station = "0", Heard = new() { Devices = { heard } } });
        return slots.RunAsync();
    }
}
