using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Slots;

/// <summary>The latest list of every station, and a count that rises whenever a schedule may change.</summary>
internal sealed class HeardLists(TimeProvider time)
{
    private readonly Dictionary<string, HeardList> _lists = [];
    private readonly StationPresence _presence = new();

    public long Changes { get; private set; }

    /// <summary>By the monotonic clock.</summary>
    public long ChangedAtMs { get; private set; }

    public bool IsEmpty => _lists.Count == 0;

    public bool Has(string station) => _lists.ContainsKey(station);

    public HeardList[] ToArray() =>
    [
        .. _lists.Values
            .Where(list => _presence.Of(list.Station) != Presence.Gone)
            .Select(list => _presence.Of(list.Station) == Presence.Silent ? list with { IsSilent = true } : list),
    ];

    public void NotePresent(string station)
    {
        if (Has(station) && _presence.Note(station, time.MonotonicMs))
        {
            NoteChange();
        }
    }

    /// <summary>Notices the stations that have gone silent, and drops the lists that are too old.</summary>
    public void Review(int staleAfterMs, int? memoryMs)
    {
        if (_presence.Review(time.MonotonicMs, staleAfterMs))
        {
            NoteChange();
        }

        if (time.UnixMs - memoryMs is { } oldestMs)
        {
            DropWhere(list => list.AtUnixMs < oldestMs);
        }
    }

    public void Take(TimedReport timed)
    {
        HeardList? old = _lists.GetValueOrDefault(timed.Report.Station);
        if (timed.IsRepeat && old?.AtUnixMs >= timed.AtUnixMs)
        {
            return;
        }

        var list = HeardList.Of(timed);
        _lists[list.Station] = list;
        NotePresent(list.Station);
        if (old is null || !old.HearsTheSameAs(list))
        {
            NoteChange();
        }
    }

    public void DropWhere(Func<HeardList, bool> isGone)
    {
        foreach (HeardList list in _lists.Values.Where(isGone).ToArray())
        {
            _lists.Remove(list.Station);
            _presence.Remove(list.Station);
            NoteChange();
        }
    }

    public void NoteChange()
    {
        Changes++;
        ChangedAtMs = time.MonotonicMs;
    }
}
