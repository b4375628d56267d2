using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Loops;
using static IoTRan.Tests.Loops.LoopCases;

namespace IoTRan.Tests.Loops;

public sealed class PreambleLoopTests
{
    private static readonly Report Window = Epoch("0", "a", "b", "c");

    private readonly DrivenLoop _access = new(PreambleLoop.Kind, Spec(stations: 1), station: "0");

    private IEnumerable<string>? Offered => _access.Loop.OrderFor("0", 0)?.Preambles!.Table!.ChannelOf.Keys;

    [Fact]
    public async Task APlan_IsOfferedOnlyOnceStored()
    {
        _access.IsStoreFull = true;
        GetAccessPlanResponse waiting = await PlanAfterAsync(Window, Window);
        Assert.Empty(Offered!);

        _access.IsStoreFull = false;
        GetAccessPlanResponse stored = await PlanAfterAsync();

        Assert.Equal((2ul, 0, false), (waiting.Epochs, waiting.Devices.Count, waiting.Settled));
        Assert.Contains("The disk is full.", waiting.Fault);
        Assert.Equal((3, "", true), (stored.Devices.Values.Distinct().Count(), stored.Fault, stored.Settled));
        Assert.Equal(["a", "b", "c"], Offered!.Order());
    }

    [Fact]
    public async Task AStationAddedAgain_StartsAfresh()
    {
        await PlanAfterAsync(Window);

        _access.Configure(
            LoopNetwork.Of(Spec(1), version: 2) with { StationNumbers = new Dictionary<string, int> { ["0"] = 7 } });
        GetAccessPlanResponse fresh = await _access.DescribeAsync<GetAccessPlanResponse>(new GetAccessPlanRequest());

        Assert.Equal((0ul, 0), (fresh.Epochs, fresh.Devices.Count));
    }

    [Fact]
    public async Task AWindowThatIsSentAgain_CountsOnce_UnlessItIsAnotherAgents()
    {
        Report Numbered(int sequence) => new(Window) { Sequence = (ulong)sequence };

        GetAccessPlanResponse once =
            await PlanAfterAsync(Numbered(1), Numbered(2), Numbered(1), Numbered(2), Numbered(3));
        _access.Take("next agent", Numbered(1));

        Assert.Equal((3ul, 4ul), (once.Epochs, (await PlanAfterAsync()).Epochs));
    }

    [Fact]
    public async Task UntilTheOwnersAnswer_WindowsWait_AndAStoredPlanIsNotOffered()
    {
        await PlanAfterAsync(Window);
        _access.Restart();

        _access.AreOwnersAway = true;
        GetAccessPlanResponse waiting = await PlanAfterAsync(Window);
        (bool hasRoom, bool isOffered) = (_access.Loop.HasRoom, Offered is not null);
        _access.AreOwnersAway = false;
        GetAccessPlanResponse answered = await PlanAfterAsync();

        Assert.Equal((0ul, "No answer.", false, false), (waiting.Epochs, waiting.Fault, hasRoom, isOffered));
        Assert.Equal((1ul, "", 3), (answered.Epochs, answered.Fault, Offered!.Count()));
    }

    private async Task<GetAccessPlanResponse> PlanAfterAsync(params Report[] reports)
    {
        _access.Take(reports);
        await _access.RunAsync();
        return await _access.DescribeAsync<GetAccessPlanResponse>(new GetAccessPlanRequest());
    }
}
