using IoTRan.Radio;

namespace IoTRan.Emulator.Scoring;

/// <summary>Counts the times that a radio gains a channel which a conflicting radio holds at that moment.</summary>
internal sealed class OverlapCounter(IReadOnlyList<int[]> conflictsOf, Func<int, ChannelSet> channelsOf)
{
    private long _count;

    public long Count => Interlocked.Read(ref _count);

    /// <summary>A channel counts once, however many others hold it.</summary>
    public void NoteGain(int station, ChannelSet gained)
    {
        if (gained.IsEmpty)
        {
            return;
        }

        ChannelSet uncontested = gained;
        foreach (int other in conflictsOf[station])
        {
            uncontested = uncontested.Except(channelsOf(other));
        }

        Interlocked.Add(ref _count, gained.Count - uncontested.Count);
    }
}
