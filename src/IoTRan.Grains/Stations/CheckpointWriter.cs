using IoTRan.Grains.Storage;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>Stores a station's checkpoints, one write at a time.</summary>
internal interface ICheckpointWriter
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

/// <summary><paramref name="forStorage"/> puts a checkpoint's times on a clock that outlasts the silo.</summary>
internal sealed class CheckpointWriter<TCheckpoint>(
    IPersistentNode<TCheckpoint> node, PlanStore store, Func<TCheckpoint, TCheckpoint> forStorage)
    : ICheckpointWriter where TCheckpoint : class
{
    private const int RetryAfterMs = 1000;

    private Task _writing = Task.CompletedTask;
    private TCheckpoint? _stored = node.Checkpoint;
    private long _retryAtMs;

    public void StoreNews(long nowMs, Action stored)
    {
        if (_writing.IsCompleted && node.Checkpoint is { } checkpoint && !ReferenceEquals(checkpoint, _stored)
            && nowMs >= _retryAtMs && node.Setup.MayTransmit)
        {
            _writing = WriteAsync(checkpoint, nowMs, stored);
        }
    }

    public async Task StoreAllAsync(long nowMs)
    {
        await _writing;
        node.TakeCheckpoint(nowMs);
        StoreNews(nowMs, stored: () => { });
        await _writing;
    }

    public async Task EraseAsync()
    {
        await _writing;
        await store.DeleteAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task WriteAsync(TCheckpoint checkpoint, long nowMs, Action stored)
    {
        try
        {
            await store.WriteAsync(forStorage(checkpoint));
            _stored = checkpoint;
            node.NoteStored(checkpoint);
            stored();
        }
        catch (IOException)
        {
            // The silo's upkeep reports storage's faults. A shared network's radio stays where it is meanwhile.
            _retryAtMs = nowMs + RetryAfterMs;
        }
    }
}
