using IoTRan.Grains.Loops;
using IoTRan.Grains.Storage;
using IoTRan.Tests.Loops;
using Microsoft.Extensions.Logging.Abstractions;

namespace IoTRan.Tests.Support;

/// <summary>What every kind of store must do alike.</summary>
internal static class StorePromises
{
    public static async Task CheckAsync(IControlStore store)
    {
        await AnOldTermWritesNothingAsync(store);
        await AGrainThatThawsCannotOverwriteItsSuccessorAsync(store);
        await ANetworksWriteCarriesItsAuditAndItsPlansAlongAsync(store);
        await AJournalIsTrimmedAndEndsWithItsNetworkAsync(store);
    }

    private static async Task AnOldTermWritesNothingAsync(IControlStore store)
    {
        var old = new WriterTerm("fenced/a", await store.TakeNextTermAsync("fenced/a"));
        WriterTerm next = old with { Term = await store.TakeNextTermAsync("fenced/a") };

        Assert.True(await store.TryWritePlanAsync("fenced", "sharing/a", "new", next));
        Assert.False(await store.TryWritePlanAsync("fenced", "sharing/a", "old", old));
        Assert.False(await store.TryWritePlanAsync("fenced", "sharing/a", json: null, old));
        Assert.Equal("new", await store.ReadPlanAsync("fenced", "sharing/a"));
        Assert.True(await store.TryWritePlanAsync("fenced", "sharing/a", json: null, next));
        Assert.Null(await store.ReadPlanAsync("fenced", "sharing/a"));

        Assert.False(await store.TryRaiseTermAsync("fenced/a", next.Term));
        Assert.True(await store.TryRaiseTermAsync("fenced/a", 999_999_999_999));
        Assert.Equal(1_000_000_000_000, await store.TakeNextTermAsync("fenced/a"));
    }

    private static async Task AGrainThatThawsCannotOverwriteItsSuccessorAsync(IControlStore store)
    {
        int ended = 0;
        var key = new LoopKey("thawed", LoopCases.TextKind);
        async Task<LoopStore> ActivateAsync()
        {
            var plans = new LoopStore(store, key, () => ended++, NullLogger.Instance);
            await plans.ReadAsync();
            return plans;
        }

        (LoopStore neverWrote, LoopStore frozen) = (await ActivateAsync(), await ActivateAsync());
        await frozen.WriteAsync("version 1");
        await (await ActivateAsync()).WriteAsync("version 7");

        await Assert.ThrowsAsync<IOException>(() => frozen.WriteAsync("version 2"));
        await Assert.ThrowsAsync<IOException>(frozen.ConfirmAsync);
        await Assert.ThrowsAsync<IOException>(() => neverWrote.WriteAsync("version 1"));
        Assert.Equal((3, "version 7"), (ended, (string?)await (await ActivateAsync()).ReadAsync()));
    }

    private static async Task ANetworksWriteCarriesItsAuditAndItsPlansAlongAsync(IControlStore store)
    {
        await store.TryWritePlanAsync("gone", "slots", "plan", new("gone/a", await store.TakeNextTermAsync("gone/a")));
        await store.TryWriteNetworkAsync("gone", new(1, "{}"), archived: ["first", "second"]);

        Assert.False(await store.TryWriteNetworkAsync("gone", new(1, "{}"), archived: ["late"], dropsPlans: true));
        Assert.NotNull(await store.ReadPlanAsync("gone", "slots"));
        Assert.True(await store.TryWriteNetworkAsync("gone", new(2, "{}"), archived: ["third"], dropsPlans: true));
        Assert.Null(await store.ReadPlanAsync("gone", "slots"));
        Assert.Equal(3, await store.CountArchivedAuditAsync("gone"));
        Assert.Equal(["second", "third"], await store.ReadArchivedAuditAsync("gone", first: 1, count: 2));

        await store.UnlistNetworkAsync("gone", version: 2);
        await store.UnlistNetworkAsync("gone", version: 1);
        Assert.DoesNotContain("gone", await store.ListNetworksAsync());
        Assert.Contains("gone", await store.ListUnlistedNetworksAsync());
        await store.TryWriteNetworkAsync("gone", new(3, "{}"));
        Assert.Contains("gone", await store.ListNetworksAsync());
        Assert.DoesNotContain("gone", await store.ListUnlistedNetworksAsync());
    }

    private static async Task AJournalIsTrimmedAndEndsWithItsNetworkAsync(IControlStore store)
    {
        const long StartMs = 1_800_000_000_000;
        Task<bool> AppendAsync(JournalSeries series, string json, int atMs, int keepFromMs = 0) =>
            store.TryAppendJournalAsync("kept", version: 1, new(series, json, StartMs + atMs, StartMs + keepFromMs));

        await store.TryWriteNetworkAsync("kept", new(1, "{}"));
        await AppendAsync(JournalSeries.Minutes, "minute", atMs: 1);
        await AppendAsync(JournalSeries.Seconds, "expired", atMs: 1);
        await AppendAsync(JournalSeries.Seconds, "oldest", atMs: 2);
        Assert.True(await AppendAsync(JournalSeries.Seconds, "newest", atMs: 3, keepFromMs: 2));
        Assert.Equal(["oldest", "newest"], await store.ReadJournalAsync("kept", JournalSeries.Seconds));
        Assert.Equal(["minute"], await store.ReadJournalAsync("kept", JournalSeries.Minutes));

        await store.TryWriteNetworkAsync("kept", new(2, "{}"), dropsPlans: true);
        Assert.False(await AppendAsync(JournalSeries.Events, "late", atMs: 4));
        foreach (JournalSeries series in Enum.GetValues<JournalSeries>())
        {
            Assert.Empty(await store.ReadJournalAsync("kept", series));
        }
    }
}
