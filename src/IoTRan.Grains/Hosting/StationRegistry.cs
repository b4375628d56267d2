using System.Collections.Concurrent;
using IoTRan.Grains.Stations;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Hosting;

/// <summary>
/// Where a silo's stations leave their summaries, find their terms confirmed, and find each other's inboxes. One read
/// of storage and one call to each coordinator then serve them all.
/// </summary>
public sealed class StationRegistry(ILocalSiloDetails silo)
{
    private readonly string _silo = silo.SiloAddress.Endpoint.ToString();
    private readonly ConcurrentDictionary<StationKey, Entry> _entries = new();
    private long _storageAnsweredAtMs;
    private long _version;

    public long StorageAnsweredAtMs
    {
        get => Volatile.Read(ref _storageAnsweredAtMs);
        set => Volatile.Write(ref _storageAnsweredAtMs, value);
    }

    public Entry[] Entries => [.. _entries.Values];

    /// <summary>Rises after each change to the entries.</summary>
    public long Version => Volatile.Read(ref _version);

    public Entry Add(StationKey key, long term, IStationGrain grain)
    {
        Entry entry = _entries[key] = new Entry(key, term, grain, _silo);
        Interlocked.Increment(ref _version);
        return entry;
    }

    public void Remove(Entry entry)
    {
        _entries.TryRemove(KeyValuePair.Create(entry.Key, entry));
        Interlocked.Increment(ref _version);
    }

    /// <summary>Null unless the station is running on this silo.</summary>
    public Entry? Find(StationKey key) => _entries.TryGetValue(key, out Entry? entry) ? entry : null;

    public ILookup<string, StationSummary> SummariesByNetwork() =>
        Entries.Where(entry => entry.Summary is not null).ToLookup(entry => entry.Key.Network, entry => entry.Summary!);

    /// <summary>Shared by one activation and the silo's maintenance, which write different fields.</summary>
    public sealed class Entry(StationKey key, long term, IStationGrain grain, string silo)
    {
        private long _confirmedAtMs = long.MinValue;
        private volatile bool _isSuperseded;
        private volatile StationSummary? _summary;

        public StationKey Key => key;

        public IStationGrain Grain => grain;

        public string Silo => silo;

        public LocalInbox Inbox { get; } = new();

        /// <summary>When storage was asked, the last time that it still held this activation's term.</summary>
        public long ConfirmedAtMs => Volatile.Read(ref _confirmedAtMs);

        public bool IsSuperseded => _isSuperseded;

        public StationSummary? Summary
        {
            get => _summary;
            set => _summary = value;
        }

        public void Post(NeighbourMessage message)
        {
            if (Inbox.Add(message))
            {
                grain.Wake().Ignore();
            }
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
