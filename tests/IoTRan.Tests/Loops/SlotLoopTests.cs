using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Slots;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Tests.Slots;
using static IoTRan.Tests.Loops.LoopCases;

namespace IoTRan.Tests.Loops;

public sealed class SlotLoopTests
{
    private static readonly Report[] Example = [.. Enumerable.Range(0, 3).Select(ListOf)];

    private readonly DrivenLoop _slots = new(SlotLoop.Kind, Spec(stations: 3));

    [Fact]
    public async Task AfterARestart_ItWaitsForEveryListBeforeItChangesAnything()
    {
        GetSlotPlanResponse before = await PlanAfterAsync(Example);

        _slots.Restart();
        GetSlotPlanResponse waiting = await PlanAfterAsync(Example[1]);
        GetSlotPlanResponse after = await PlanAfterAsync(Example);

        Assert.Equal((true, false), (before.Settled, waiting.Settled));
        Assert.Equal(before.Schedules, waiting.Schedules);
        Assert.Equal(before, after);
        Assert.Equal(["0", "1"], ScheduleFor("0", toldVersion: 0)!.Devices.Select(device => device.Device));
        Assert.Null(ScheduleFor("1", (long)after.Version));
    }

    [Fact]
    public async Task AStationWhoseListIsGone_LearnsThatItHasNoDevices_HoweverLateItAsks()
    {
        long toldVersion = (long)(await PlanAfterAsync(Example)).Version;

        _slots.Apply(Spec(stations: 2));
        await _slots.RunAsync();
        _slots.Apply(Spec(stations: 2) with { Slots = new() { SpareSlots = 3 } });
        ulong latestVersion = (await PlanAfterAsync()).Version;

        Assert.True(latestVersion >= (ulong)toldVersion + 2);
        Assert.Equal(
            (0, latestVersion), (ScheduleFor("2", toldVersion)!.Devices.Count, ScheduleFor("2", toldVersion)!.Version));
        Assert.Null(ScheduleFor("never told", toldVersion: 0));
    }

    [Fact]
    public async Task WhenTheSolverRefuses_TheLastScheduleStaysAndTheFaultIsShown()
    {
        _slots.Apply(Spec(stations: 3) with { Slots = new() { Method = SlotMethod.SigSdp } });
        ulong version = (await PlanAfterAsync(Example)).Version;

        GetSlotPlanResponse refused =
            await PlanAfterAsync(Heard("0", [.. Enumerable.Range(0, 700).Select(device => $"{device}")]));
        GetSlotPlanResponse mended = await PlanAfterAsync(Example);

        Assert.Contains("Use the method search", refused.Fault);
        Assert.Equal((false, false), (refused.Valid, refused.Settled));
        Assert.Equal((2u, "", true), (mended.Slots, mended.Fault, mended.Settled));
        Assert.True(mended.Version >= version);
    }

    [Fact]
    public async Task WhileStorageIsFull_NobodyIsTold_AndThenOnlyOfTheLatestLists()
    {
        _slots.IsStoreFull = true;
        GetSlotPlanResponse waiting = await PlanAfterAsync(Heard("0", "old"));
        await PlanAfterAsync(Heard("0", "new"));
        Assert.Null(ScheduleFor("0", toldVersion: 0));

        _slots.IsStoreFull = false;
        GetSlotPlanResponse stored = await PlanAfterAsync();

        Assert.Equal(("The disk is full.", false), (waiting.Fault, waiting.Settled));
        Assert.Equal((1ul, "new"), (stored.Version, Assert.Single(ScheduleFor("0", 0)!.Devices).Device));
    }

    [Fact]
    public async Task AListThatIsRepeated_DoesNotReplaceANewerOne()
    {
        await PlanAfterAsync(Heard("0", "new"));

        _slots.Loop.Take(new LoopInput("earlier agent", [new(Heard("0", "old"), AtUnixMs: 1) { IsRepeat = true }]));
        await _slots.RunAsync();

        Assert.Equal("new", Assert.Single(ScheduleFor("0", 0)!.Devices).Device);
    }

    [Fact]
    public async Task TheDevicesOfADeletedNetwork_AreToldToStop_BeforeItsLoopIsOver()
    {
        long toldVersion = (long)(await PlanAfterAsync(Example)).Version;

        _slots.Configure(LoopNetwork.None with { Version = 2 });
        bool wasOverAtOnce = _slots.Loop.IsOver;
        await _slots.RunAsync();

        Assert.Equal((false, true), (wasOverAtOnce, _slots.Loop.IsOver));
        Assert.Empty(ScheduleFor("0", toldVersion)!.Devices);
    }

    [Fact]
    public void AnInvalidSchedule_IsNeverProposed()
    {
        var schedule = new SlotSchedule(2, [0, 1, 0, 1, 0]);
        var draft = new SlotDraft(SlotCases.Example(), [], schedule, [0, 1], ScheduleInForce.None);

        Assert.Throws<InvalidOperationException>(() => SlotProposal.Of(SlotPlan.None, draft, new()));
    }

    private static Report ListOf(int station)
    {
        IEnumerable<HeardDevice> devices = SlotCases.ExampleGainsDb
            .Select((row, device) => new HeardDevice { Device = $"{device}", GainDb = row[station] });
        return new Report { Station = $"{station}", Heard = new() { Devices = { devices } } };
    }

    private Schedule? ScheduleFor(string station, long toldVersion) =>
        _slots.Loop.OrderFor(station, toldVersion)?.Message!.Schedules.Single();

    private async Task<GetSlotPlanResponse> PlanAfterAsync(params Report[] reports)
    {
        _slots.Take(reports);
        await _slots.RunAsync();
        return await _slots.DescribeAsync<GetSlotPlanResponse>(new GetSlotPlanRequest());
    }
}
