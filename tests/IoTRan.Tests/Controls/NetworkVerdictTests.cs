using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Slots;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Uplink;
using IoTRan.Silo.Operators;

namespace IoTRan.Tests.Controls;

public sealed class NetworkVerdictTests
{
    private static readonly StationTotals Totals = StationTotals.Of([]) with { Reporting = 2, Settled = 2 };
    private static readonly SlotHealth Slots = new(IsSettled: true, IsHeldBack: false, FailingDevices: 0, Fault: null);
    private static readonly UplinkHealth Uplink =
        new(IsSettled: true, IsHeldBack: false, OverloadedNodes: 0, Fault: null);

    [Fact]
    public void AnyLoopThatIsNotAtRest_KeepsTheNetworkFromConverging()
    {
        (string State, NetworkVerdict Verdict)[] cases =
        [
            ("failing", Of(slots: Slots with { FailingDevices = 1, IsHeldBack = true })),
            ("failing", Of(slots: Slots with { Fault = "no storage" })),
            ("failing", Of(uplink: Uplink with { OverloadedNodes = 1, IsSettled = false })),
            ("failing", Of(uplink: Uplink with { Fault = "no storage" })),
            ("settling", Of(Totals with { Settled = 1 })),
            ("settling", Of(slots: Slots with { IsSettled = false })),
            ("settling", Of(uplink: Uplink with { IsSettled = false })),
            ("settling", Of() with { HasCaughtUp = false }),
            ("unconfirmed", Of(Totals with { Settled = 1, Unconfirmed = 1 })),
            ("held_back", Of(Totals with { HeldBack = 1 })),
            ("held_back", Of(slots: Slots with { IsHeldBack = true })),
            ("held_back", Of(uplink: Uplink with { IsHeldBack = true })),
            ("held_back", Of() with { HoldsBackPreambles = true }),
        ];

        Assert.Equal(cases.Select(each => each.State), cases.Select(each => each.Verdict.State.ApiName()));
        Assert.DoesNotContain(cases, each => each.Verdict.IsConverged);
        Assert.Equal(NetworkState.Converged, Of().State);
        Assert.Equal(NetworkState.Idle, Of(Totals with { Reporting = 0 }).State);
    }

    private static NetworkVerdict Of(
        StationTotals? totals = null, SlotHealth? slots = null, UplinkHealth? uplink = null)
    {
        var status = new NetworkStatus("tuned", 2, 4, IsChanging: false, totals ?? Totals, ReportLosses.None)
        {
            Slots = slots ?? Slots,
        };
        return new NetworkVerdict(status, uplink ?? Uplink, HasCaughtUp: true);
    }
}
