using System.Collections.Concurrent;
using IoTRan.Grains.Stations;

namespace IoTRan.Grains.Hosting;

/// <summary>
/// Where a silo's stations leave their summaries, find their terms confirmed, and find each other's inboxes. One read
/// of storage and one call to each coordinator then serve them all.
/// </summary>
public sealed class StationRegistry
{
    private readonly ConcurrentDictionary<StationKey, Entry> _entries = new();
    private long _storageAnsweredAtMs;

    public long StorageAnsweredAtMs
    {
        get => Volatile.Read(ref _storageAnsweredAtMs);
        set => Volatile.Write(ref _storageAnsweredAtMs, value);
    }

    public Entry[] Entries => [.. _entries.Values];

    public Entry Add(StationKey key, long term) => _entries[key] = new Entry(key, term);

    public void Remove(Entry entry)
    {
        entry.Inbox.Close();
        _entries.TryRemove(KeyValuePair.Create(entry.Key, entry));
    }

    /// <summary>Null unless the station is running on this silo.</summary>
    public LocalInbox? InboxOf(StationKey key) => _entries.GetValueOrDefault(key)?.Inbox;

    public ILookup<string, StationSummary> SummariesByNetwork() =>
        Entries.Where(entry => entry.Summary is not null).ToLookup(entry => entry.Key.Network, entry => entry.Summary!);

    /// <summary>Shared by one activation and the silo's maintenance, which write different fields.</summary>
    public sealed class Entry(StationKey key, long term)
    {
        private long _confirmedAtMs = long.MinValue;
        private volatile bool _isSuperseded;
        private volatile StationSummary? _summary;

        public StationKey Key => key;

        public LocalInbox Inbox { get; } = new();

        /// <summary>When storage was asked, the last time that it still held this activation's term.</summary>
        public long ConfirmedAtMs => Volatile.Read(ref _confirmedAtMs);

        public bool IsSuperseded => _isSuperseded;

        public StationSummary? Summary
        {
            get => _summary;
            set => _summary = value;
        }

        public void NoteStoredTerm(long storedTerm, long askedAtMs)
        {
            if (storedTerm == term)
            {
                Volatile.Write(ref _confirmedAtMs, askedAtMs);
            }
            else
            {
                _isSuperseded = true;
            }
        }
    }
}
