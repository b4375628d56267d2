using IoTRan.Grains.Storage;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>Stores what a station remembers, one write at a time.</summary>
internal interface IMemoryWriter
{
    /// <summary>
    /// Starts a write if there is anything new, and calls back on the grain's thread once it is durable.
    /// </summary>
    void StoreNews(long nowMs, Action stored);

    /// <summary>For an orderly stop.</summary>
    Task StoreAllAsync(long nowMs);

    /// <summary>
    /// For a station that is gone. What a failure leaves behind has its old number, so is never used.
    /// </summary>
    Task EraseAsync();
}

/// <param name="node">Whose memory it is.</param>
/// <param name="store">Where it goes.</param>
/// <param name="forStorage">Puts its times on a clock that outlasts the silo.</param>
internal sealed class MemoryWriter<TMemory>(
    IPersistentNode<TMemory> node, PlanStore store, Func<TMemory, TMemory> forStorage) : IMemoryWriter
    where TMemory : class
{
    private const int RetryAfterMs = 1000;

    private Task _writing = Task.CompletedTask;
    private TMemory? _stored = node.Memory;
    private long _retryAtMs;

    public void StoreNews(long nowMs, Action stored)
    {
        if (_writing.IsCompleted && node.Memory is { } memory && !ReferenceEquals(memory, _stored)
            && nowMs >= _retryAtMs && node.Setup.MayTransmit)
        {
            _writing = WriteAsync(memory, nowMs, stored);
        }
    }

    public async Task StoreAllAsync(long nowMs)
    {
        await _writing;
        node.Remember(nowMs);
        StoreNews(nowMs, stored: () => { });
        await _writing;
    }

    public async Task EraseAsync()
    {
        await _writing;
        await store.DeleteAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task WriteAsync(TMemory memory, long nowMs, Action stored)
    {
        try
        {
            await store.WriteAsync(forStorage(memory));
            _stored = memory;
            node.NoteStored(memory);
            stored();
        }
        catch (IOException)
        {
            // The silo's upkeep reports storage's faults. A shared network's radio stays where it is meanwhile.
            _retryAtMs = nowMs + RetryAfterMs;
        }
    }
}
