namespace IoTRan.Spectrum.Sensing;

/// <summary>Each channel's times. Channels that are always read together share an entry, so one takes two bytes.</summary>
internal sealed class SharedTimes(int channels)
{
    private readonly ushort[] _entryOf = new ushort[channels];
    private readonly Stack<ushort> _unused = [];
    private (ReadingTimes Times, int Channels)[] _entries = [(default, channels)];
    private int _made = 1;
    private ushort _lastSet;

    public ref readonly ReadingTimes this[int channel] => ref _entries[_entryOf[channel]].Times;

    public void Set(int channel, in ReadingTimes times)
    {
        ushort before = _entryOf[channel];
        if (--_entries[before].Channels == 0)
        {
            _unused.Push(before);
        }

        if (_entries[_lastSet].Channels == 0 || _entries[_lastSet].Times != times)
        {
            _lastSet = _unused.Count > 0 ? _unused.Pop() : MakeEntry();
            _entries[_lastSet].Times = times;
        }

        _entries[_lastSet].Channels++;
        _entryOf[channel] = _lastSet;
    }

    // There are never more entries than channels.
    private ushort MakeEntry()
    {
        if (_made == _entries.Length)
        {
            Array.Resize(ref _entries, 2 * _made);
        }

        return checked((ushort)_made++);
    }
}
