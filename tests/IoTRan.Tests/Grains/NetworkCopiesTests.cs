using System.Text.Json;
using System.Threading.Channels;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Grains;

public sealed class NetworkCopiesTests
{
    private readonly AnsweredByHand _store = new();

    // A station that went by a read from before it took its term could miss a change that its predecessor had agreed to.
    [Fact]
    public async Task CallersDuringARead_DoNotGetItsAnswer_ButShareTheNext()
    {
        var copies = new NetworkCopies(_store, TimeProvider.System);
        Task<NetworkStations> early = copies.ReadAsync("n");
        TaskCompletionSource<StoredNetwork?> first = await _store.NextReadAsync();
        Task<NetworkStations>[] late = [copies.ReadAsync("n"), copies.ReadAsync("n")];

        first.SetResult(Stored(version: 1, "a"));
        (await _store.NextReadAsync()).SetResult(Stored(version: 2, "a", "b"));

        Assert.Equal(["a"], (await early).Setups.Keys);
        Assert.All(await Task.WhenAll(late).WaitAsync(Patience.Limit), stations => Assert.Equal(2, stations.Setups.Count));
    }

    [Fact]
    public async Task ARecentCopyWillDo_ButNotARecentFailure()
    {
        var copies = new NetworkCopies(_store, TimeProvider.System);
        Task<NetworkStations> failing = copies.ReadAsync("n", TimeSpan.FromHours(1));
        (await _store.NextReadAsync()).SetException(new IOException());
        await Assert.ThrowsAsync<IOException>(() => failing);

        Task<NetworkStations> again = copies.ReadAsync("n", TimeSpan.FromHours(1));
        (await _store.NextReadAsync()).SetResult(Stored(version: 1, "a"));

        Assert.Same(await again, await copies.ReadAsync("n", TimeSpan.FromHours(1)).WaitAsync(Patience.Limit));
    }

    private static StoredNetwork Stored(long version, params string[] ids) =>
        new(version, JsonSerializer.Serialize(NetworkRecordTests.InForce(NetworkRecordTests.Spec(ids)), GrainJson.Options));

    private sealed class AnsweredByHand() : FailingStore(store: null!)
    {
        private readonly Channel<TaskCompletionSource<StoredNetwork?>> _reads =
            Channel.CreateUnbounded<TaskCompletionSource<StoredNetwork?>>();

        public Task<TaskCompletionSource<StoredNetwork?>> NextReadAsync() =>
            _reads.Reader.ReadAsync().AsTask().WaitAsync(Patience.Limit);

        public override Task<StoredNetwork?> ReadNetworkAsync(string name, long afterVersion)
        {
            var answer = new TaskCompletionSource<StoredNetwork?>();
            _reads.Writer.TryWrite(answer);
            return answer.Task;
        }
    }
}
