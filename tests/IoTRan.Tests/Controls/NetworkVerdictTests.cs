using IoTRan.Api.V1;
using IoTRan.Control.Explanations;
using IoTRan.Control.Loops;

namespace IoTRan.Tests.Controls;

public sealed class NetworkVerdictTests
{
    private static readonly GetStatusResponse AtRest = new() { Stations = 2, Reporting = 2, Settled = 2 };
    private static readonly LoopHealth Loop = new(IsSettled: true, IsHeldBack: false, Faults: []);

    [Fact]
    public void AnyLoopThatIsNotAtRest_KeepsTheNetworkFromConverging()
    {
        (string State, GetStatusResponse Status)[] cases =
        [
            ("failing", Judge(loop: new(IsSettled: false, IsHeldBack: true, ["no storage"]))),
            ("changing", Judge(new(AtRest) { Changing = true, Settled = 1 })),
            ("settling", Judge(new(AtRest) { Settled = 1 })),
            ("settling", Judge(loop: Loop with { IsSettled = false, Unconfirmed = 1 })),
            ("settling", Judge(hasCaughtUp: false)),
            ("unconfirmed", Judge(new(AtRest) { Settled = 1, Unconfirmed = 1 })),
            ("unconfirmed", Judge(loop: Loop with { Unconfirmed = 1, IsHeldBack = true })),
            ("held_back", Judge(new(AtRest) { HeldBack = 1 })),
            ("held_back", Judge(loop: Loop with { IsHeldBack = true })),
        ];

        Assert.Equal(cases.Select(each => each.State), cases.Select(each => each.Status.State));
        Assert.DoesNotContain(cases, each => each.Status.Converged);
        Assert.Equal(["no storage"], cases[0].Status.Faults);
        Assert.Equal(1u, cases[6].Status.UnconfirmedNodes);
    }

    [Theory]
    [InlineData(2, "converged")]
    [InlineData(0, "idle")]
    public void ANetworkAtRest_HasConverged(uint reporting, string state)
    {
        GetStatusResponse status = Judge(new(AtRest) { Reporting = reporting });

        Assert.Equal((state, true), (status.State, status.Converged));
    }

    private static GetStatusResponse Judge(
        GetStatusResponse? counts = null, LoopHealth? loop = null, bool hasCaughtUp = true) =>
        new NetworkVerdict(counts ?? AtRest, [Loop, loop ?? Loop], hasCaughtUp).ToResponse();
}
