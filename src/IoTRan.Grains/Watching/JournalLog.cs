using Google.Protobuf;
using IoTRan.Grains.Storage;

namespace IoTRan.Grains.Watching;

/// <summary>A message as its bytes, which take a fifth of its memory.</summary>
internal sealed record JournalEntry(long UnixMs, byte[] Bytes)
{
    /// <summary>The same for an entry that was heard, or stored, twice.</summary>
    public string Identity() => Convert.ToBase64String(Bytes);
}

/// <summary>One series of a network's journal, oldest first. It knows which entries are not yet stored.</summary>
/// <param name="series">Which.</param>
/// <param name="most">How many entries it keeps.</param>
/// <param name="kept">For how long, or null for any time.</param>
internal sealed class JournalLog(JournalSeries series, int most, TimeSpan? kept)
{
    private Queue<JournalEntry> _entries = [];
    private long _added;
    private long _stored;

    public JournalSeries Series => series;

    public IReadOnlyCollection<JournalEntry> Entries => _entries;

    /// <summary>The entries that wait for storage, and the mark for <see cref="NoteStored"/>.</summary>
    public (JournalEntry[] Entries, long Mark) Unstored() =>
        ([.. _entries.TakeLast(int.CreateSaturating(_added - _stored))], _added);

    public void NoteStored(long mark) => _stored = mark;

    public void Add(long unixMs, IMessage message)
    {
        _entries.Enqueue(new JournalEntry(unixMs, message.ToByteArray()), most);
        _added++;
    }

    /// <summary>Puts what was stored before what has been added since the start, which must all be unstored.</summary>
    public void Restore(IEnumerable<JournalEntry> stored)
    {
        JournalEntry[] older = [.. stored.ExceptBy(_entries.Select(each => each.Identity()), each => each.Identity())];
        _entries = new Queue<JournalEntry>(older.Concat(_entries).TakeLast(most));
    }

    public void DropExpired(long nowUnixMs)
    {
        while (_entries.TryPeek(out JournalEntry? oldest) && nowUnixMs - oldest.UnixMs >= kept?.TotalMilliseconds)
        {
            _entries.Dequeue();
        }
    }
}
