using IoTRan.Radio;

namespace IoTRan.Access.Live;

/// <summary>
/// Says which of a station's channels carries each preamble. A channel that is lost is nearly always replaced within a moment,
/// so its preamble just moves: to the new channel, and until there is one, to share another's. The plan stays as it is.
/// </summary>
public sealed class PreambleCarriers
{
    /// <summary>A station that is short of channels for this long is planned for what it has.</summary>
    public const int ReplacementWaitMs = 1000;

    private const int Vacant = -1;

    private ChannelSet _held = ChannelSet.Empty;
    private int[] _ownChannelOf = [];
    private int _plannedChannels;
    private long? _shortSinceMs;

    /// <summary>Whether the number to plan for is about to fall, unless channels come back.</summary>
    public bool IsWaiting => _shortSinceMs is not null;

    public void Hold(ChannelSet channels, long nowMs)
    {
        _held = channels;
        _plannedChannels = Math.Max(_plannedChannels, channels.Count);

        // A station that holds no channel sends nothing, so its plan may as well stay as it is.
        _shortSinceMs = channels.Count < _plannedChannels && !channels.IsEmpty ? _shortSinceMs ?? nowMs : null;
    }

    /// <summary>Null until the station has held a channel.</summary>
    public int? ChannelsToPlanFor(long nowMs)
    {
        if (nowMs - _shortSinceMs >= ReplacementWaitMs)
        {
            (_plannedChannels, _shortSinceMs) = (_held.Count, null);
        }

        return _plannedChannels > 0 ? _plannedChannels : null;
    }

    /// <summary>The channel of each of so many preambles, or nothing while no channel is held.</summary>
    public int[] Assign(int preambles)
    {
        int[] before = _ownChannelOf;
        _ownChannelOf = new int[preambles];
        for (int preamble = 0; preamble < preambles; preamble++)
        {
            _ownChannelOf[preamble] = preamble < before.Length && _held.Contains(before[preamble]) ? before[preamble] : Vacant;
        }

        var unused = new Queue<int>(_held.Except(ChannelSet.Of(_ownChannelOf.Where(channel => channel != Vacant))));
        for (int preamble = 0; preamble < preambles && unused.Count > 0; preamble++)
        {
            _ownChannelOf[preamble] = _ownChannelOf[preamble] == Vacant ? unused.Dequeue() : _ownChannelOf[preamble];
        }

        int[] held = [.. _held];
        int shared = 0;
        return held.Length == 0
            ? []
            : Array.ConvertAll(_ownChannelOf, channel => channel == Vacant ? held[shared++ % held.Length] : channel);
    }
}
