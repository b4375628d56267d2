using IoTRan.Grains.Hosting;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Watching;

/// <summary>
/// Reads a network's journal back from the store, and then writes what is new every few seconds. Nothing live waits
/// for it: while the store is away, the journal goes on in memory. For the coordinator's turns only.
/// </summary>
internal sealed partial class JournalKeeper(
    string network, NetworkJournal journal, IControlStore store, TimeProvider time, ILogger logger)
{
    private const int Format = 1;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly RetriedFault _fault = new(reason => LogNotStored(logger, network, reason));
    private Task _work = Task.CompletedTask;
    private long _dueAtMs = long.MinValue;
    private bool _isRestored;

    /// <summary>Starts what is due, and does not wait for it.</summary>
    /// <param name="networkVersion">That of the stored record. After a deletion, no write for it gets through.</param>
    public void Step(long networkVersion)
    {
        if (_work.IsCompleted && time.MonotonicMs >= _dueAtMs)
        {
            _dueAtMs = time.MonotonicMs + (long)NetworkJournal.StoredEvery.TotalMilliseconds;
            _work = TryAsync(_isRestored ? WriteAsync(networkVersion) : RestoreAsync());
        }
    }

    /// <summary>So that the first reader after a restart does not find the journal empty.</summary>
    public async Task WaitUntilRestoredAsync(long networkVersion)
    {
        Step(networkVersion);
        if (!_isRestored && _fault.Reason is null)
        {
            await _work.WaitAsync(LongestWait, time).Quietly();
        }
    }

    /// <summary>For an orderly stop, which a store that is away holds up only briefly.</summary>
    public async Task FlushAsync(long networkVersion)
    {
        async Task FinishAsync(Task underWay)
        {
            await underWay;
            await TryAsync(_isRestored ? WriteAsync(networkVersion) : Task.CompletedTask);
        }

        _work = FinishAsync(_work);
        await _work.WaitAsync(LongestWait, time).Quietly();
    }

    // A batch that is damaged, or from a newer IoTRan, leaves a gap.
    private static JournalEntry[] Parse(string json)
    {
        try
        {
            return StoredJson.Read<StoredBatch>(json, Format, "A batch")?.Entries ?? [];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    private async Task TryAsync(Task work)
    {
        try
        {
            await work;
            _fault.Clear();
        }
        catch (IOException failure)
        {
            _fault.Note(failure);
        }
    }

    private async Task RestoreAsync()
    {
        Dictionary<JournalSeries, JournalEntry[]> stored = [];
        foreach (JournalLog log in journal.Logs)
        {
            IReadOnlyList<string> batches = await store.ReadJournalAsync(network, log.Series);
            stored[log.Series] = await Task.Run(() => batches.SelectMany(Parse).ToArray());
        }

        journal.Restore(stored);
        _isRestored = true;
    }

    private async Task WriteAsync(long networkVersion)
    {
        foreach (JournalLog log in journal.Logs)
        {
            if (log.Unstored() is not ([_, ..] entries, long mark))
            {
                continue;
            }

            long keepFromUnixMs = log.Entries.Min(entry => entry.UnixMs);
            string json = await Task.Run(() => StoredJson.Write(new StoredBatch(Format, entries)));
            var batch = new JournalBatch(log.Series, json, entries.Max(entry => entry.UnixMs), keepFromUnixMs);
            if (!await store.TryAppendJournalAsync(network, networkVersion, batch))
            {
                return;
            }

            log.NoteStored(mark);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The events and curves of network {Network} wait for storage: {Reason}")]
    private static partial void LogNotStored(ILogger logger, string network, string reason);

    private sealed record StoredBatch(int Format, JournalEntry[] Entries);
}
