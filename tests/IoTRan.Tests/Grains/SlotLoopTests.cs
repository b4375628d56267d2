using System.Text.Json;
using IoTRan.Control.Networks;
using IoTRan.Control.Slots;
using IoTRan.Grains;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Slots;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Silo.Storage;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Slots;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace IoTRan.Tests.Grains;

[Collection(LiveTests.Name)]
public sealed class SlotLoopTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private static readonly HeardList[] Example =
    [
        .. Enumerable.Range(0, 3).Select(station => new HeardList(
            $"{station}", ["0", "1", "2", "3", "4"], [.. SlotCases.ExampleGainsDb.Select(row => row[station])], AtUnixMs: 1)),
    ];

    [Fact]
    public async Task ANewActivation_WaitsForEveryListBeforeItChangesAnything()
    {
        ICoordinatorGrain coordinator = await ApplyAsync("again", new SlotLoopSettings());
        ReportCount first = await coordinator.Hear(Example);
        SlotPlan before = (await SettledAsync(coordinator)).Plan;

        await coordinator.Cast<Orleans.Core.Internal.IGrainManagementExtension>().DeactivateOnIdle();
        await Patience.UntilAsync(async () => (await coordinator.Hear([Example[1]])).Activation != first.Activation);
        await Task.Delay(300);
        SlotStatus waiting = await coordinator.ReadSlots();
        await coordinator.Hear(Example);
        SlotPlan after = (await SettledAsync(coordinator)).Plan;

        Assert.False(waiting.IsSettled);
        Assert.Equal(JsonSerializer.Serialize(before), JsonSerializer.Serialize(after));
        SlotNews news = await coordinator.WatchSlots(new PlanWatch(0, new() { ["0"] = 0, ["1"] = after.Version }));
        Assert.Equal(["0", "1"], Assert.Single(news.Stations).Devices.Select(device => device.Id));
    }

    [Fact]
    public async Task AStationWhoseListIsGone_LearnsThatItHasNoDevices_HoweverLateItAsks()
    {
        ICoordinatorGrain coordinator = await ApplyAsync("late", new SlotLoopSettings());
        await coordinator.Hear(Example);
        long toldVersion = (await SettledAsync(coordinator)).Plan.Version;

        await ApplyAsync("late", new SlotLoopSettings(), stationCount: 2);
        await SettledAsync(coordinator);
        await ApplyAsync("late", new SlotLoopSettings { SpareSlots = 3 }, stationCount: 2);
        long latestVersion = (await SettledAsync(coordinator)).Plan.Version;
        SlotNews news = await coordinator.WatchSlots(new PlanWatch(0, new() { ["2"] = toldVersion, ["never told"] = 0 }));

        Assert.True(latestVersion >= toldVersion + 2);
        StationSlots part = Assert.Single(news.Stations);
        Assert.Equal(("2", 0, latestVersion), (part.Station, part.Devices.Length, news.Version));
    }

    [Fact]
    public async Task WhenTheSolverRefuses_TheLastScheduleStaysAndTheFaultIsShown()
    {
        ICoordinatorGrain coordinator = await ApplyAsync("refused", new SlotLoopSettings { Method = SlotMethod.SigSdp });
        await coordinator.Hear(Example);
        long version = (await SettledAsync(coordinator)).Plan.Version;
        string[] throng = [.. Enumerable.Range(0, 700).Select(device => $"{device}")];

        await coordinator.Hear([new HeardList("0", throng, [.. throng.Select(_ => -70.0)], AtUnixMs: 2)]);
        await Patience.UntilAsync(async () => (await coordinator.ReadSlots()).Fault is not null);
        Assert.Contains("Use the method search", (await coordinator.ReadSlots()).Fault);

        await coordinator.Hear(Example);
        await Patience.UntilAsync(async () => await coordinator.ReadSlots() is { Fault: null, IsSettled: true });
        SlotPlan mended = (await coordinator.ReadSlots()).Plan;
        Assert.Equal(2, mended.Clock.SlotCount);
        Assert.True(mended.Version >= version);
    }

    [Fact]
    public async Task AnInvalidSchedule_IsNeitherStoredNorSent()
    {
        using var folder = new ScratchFolder();
        using var store = SqliteStore.Open(folder.Path);
        var shelf = new SolePlanShelf<SlotPlan>(store, "n", "slots", SlotPlan.Format, () => { }, NullLogger.Instance);
        var publisher = new SlotPublisher(shelf, store.History);
        var draft = new SlotDraft(SlotCases.Example(), [], new SlotSchedule(2, [0, 1, 0, 1, 0]), [0, 1], ScheduleInForce.None);

        await Assert.ThrowsAsync<InvalidOperationException>(() => publisher.PublishAsync(SlotPlan.None, draft, new()));

        Assert.Equal(0, (await publisher.ReadAsync()).Version);
    }

    private static async Task<SlotStatus> SettledAsync(ICoordinatorGrain coordinator)
    {
        await Patience.UntilAsync(async () => (await coordinator.ReadSlots()).IsSettled);
        return await coordinator.ReadSlots();
    }

    private async Task<ICoordinatorGrain> ApplyAsync(string network, SlotLoopSettings slots, int stationCount = 3)
    {
        ICoordinatorGrain coordinator = silos.Cluster.Client.GetGrain<ICoordinatorGrain>(network);
        StationSpec[] stations =
            [.. Enumerable.Range(0, stationCount).Select(id => new StationSpec(new Site($"{id}", id, 0), Demand: 0))];
        StationSettings settings = Networks.Tuned(channels: 1, channelsPerBand: 1) with { StaleAfterMs = 600_000 };

        // The same document again would count as no change.
        string document = JsonSerializer.Serialize(new { stationCount, slots.SpareSlots });
        await coordinator.Editor.TryApply(
            new NetworkSpec("tuned", AssignmentMethod.Coverage, settings, 1, stations, document) { Slots = slots });
        return coordinator;
    }
}
