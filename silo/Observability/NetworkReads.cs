using IoTRan.Grains.Storage;

namespace IoTRan.Silo.Observability;

/// <summary>Asks every network something, for a scrape of the metrics.</summary>
internal static class NetworkReads
{
    private static readonly TimeSpan ReadLimit = TimeSpan.FromSeconds(2);

    /// <summary>A network that does not answer in time has no figures, as old ones could mislead.</summary>
    public static async Task<T[]> InTimeAsync<T>(IControlStore store, TimeProvider time, Func<string, Task<T>> read)
    {
        Task<T>[] reads = [];
        async Task ReadAllAsync()
        {
            reads = [.. (await store.ListNetworksAsync()).Select(read)];
            await Task.WhenAll(reads);
        }

        await ReadAllAsync().WaitAsync(ReadLimit, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return [.. reads.Where(each => each.IsCompletedSuccessfully).Select(each => each.Result)];
    }
}
