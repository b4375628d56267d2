using IoTRan.Access.Live;
using IoTRan.Control.Access;
using IoTRan.Grains.Access;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Hosting;
using IoTRan.Radio.Traffic;
using IoTRan.Silo.Access;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.TestingHost;

namespace IoTRan.Tests.Access;

/// <summary>Through a client, so that every message is really serialised, and on a store that can be made to fail.</summary>
[Collection(LiveTests.Name)]
public sealed class AccessGrainTests
{
    [Fact]
    public async Task APlan_IsToldOnlyOnceStored_AndAStationAddedAgainStartsAfresh()
    {
        using var folder = new ScratchFolder();
        using SqliteStore sqlite = SqliteStore.Open(folder.Path);
        var store = new FailingStore(sqlite) { IsFull = true };
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddController(store));
        builder.ConfigureClient(client => client.Services.AddControllerSerializer());
        await using InProcessTestCluster cluster = builder.Build();
        await cluster.DeployAsync();
        var grain = cluster.Client.GetGrain<IAccessGrain>("lab/a");
        var setup = new AccessSetup(NetworkVersion: 1, StationNumber: 1, new AccessLoopSettings { Channels = 4 });
        var cell = new SimulatedCell(new GroupTraffic(8, 4, 0.2), Sight.Everything, seed: 1);
        ActivityWindow window = cell.Play(PreambleTable.Empty(4), 1000).Window;

        AccessReceipt receipt = await grain.Report(new AccessBatch(setup, [window, window, window], Guid.Empty));
        await Patience.UntilAsync(async () => await grain.Describe(setup) is { Epochs: 2, Fault: not null });
        AccessView waiting = await grain.Describe(setup);
        store.IsFull = false;
        await Patience.UntilAsync(async () => (await grain.Describe(setup)).IsSettled);
        AccessView stored = await grain.Describe(setup);
        AccessView fresh = await grain.Describe(setup with { NetworkVersion = 2, StationNumber = 2 });
        AccessReceipt stale = await grain.Report(new AccessBatch(setup, [window], Guid.Empty));

        Assert.Equal((2, false), (receipt.Taken, receipt.IsSettled));
        Assert.Equal((0, false), (waiting.Table.ChannelOf.Count, waiting.IsSettled));
        Assert.Contains("The disk is full.", waiting.Fault);
        Assert.Equal((8, null), (stored.Table.ChannelOf.Count, stored.Fault));
        Assert.Equal((0, 0, true), (fresh.Table.ChannelOf.Count, stale.Table!.ChannelOf.Count, stale.IsSettled));
        await ActivityWaitsForStorageAsync(cluster.Client, store, setup, window);
    }

    private static async Task ActivityWaitsForStorageAsync(
        IGrainFactory grains, FailingStore store, AccessSetup setup, ActivityWindow window)
    {
        var directory =
            new NetworkDirectory(setup.NetworkVersion, Networks.Tuned(channels: 1), ["b"], IsChanging: false)
            {
                StationNumbers = [setup.StationNumber],
                Access = setup.Settings,
            };
        using var ended = new CancellationTokenSource();
        var context = new LaneContext(
            grains, () => new("lab", directory), new("store"), new LossCounter(), NullLogger.Instance, ended.Token);
        var link = new AccessLink("b", context, left: _ => { });

        store.IsAway = true;
        link.Add(window);
        await store.Missed;
        store.IsAway = false;
        await Patience.UntilAsync(() => link.IsSettled);
        await ended.CancelAsync();

        Assert.Equal(1, (await grains.GetGrain<IAccessGrain>("lab/b").Describe(setup)).Epochs);
        Assert.Null(context.Losses.Take());
    }
}
