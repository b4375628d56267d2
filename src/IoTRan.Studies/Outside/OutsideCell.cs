using IoTRan.Api.V1;
using IoTRan.Formats;

namespace IoTRan.Studies.Outside;

/// <summary>A station's plan: a program's devices and barring, on the preambles that our loop lays out.</summary>
internal sealed class OutsideCell(string station)
{
    private readonly Dictionary<string, uint> _preambleOf = [];
    private readonly HashSet<string> _changed = [];
    private AccessUpdate _layout = new() { Station = station };
    private AccessUpdate? _broadcast;

    public uint Preambles => _layout.Channels;

    public double Barring { get; set; } = 1;

    public void Follow(AccessUpdate ours) => _layout = new AccessUpdate
    {
        Station = station,
        Channels = ours.Channels,
        Carriers = { ours.Carriers },
        CellOffsetDb = ours.CellOffsetDb,
    };

    public void Apply(PreambleMoves moves)
    {
        _changed.UnionWith(moves.Forgotten.Where(_preambleOf.Remove));
        foreach ((string device, uint preamble) in moves.Moved)
        {
            _preambleOf[device] = preamble;
            _changed.Add(device);
        }
    }

    /// <summary>Null if nothing has changed, since every update costs a broadcast.</summary>
    public AccessUpdate? TakeUpdate()
    {
        var broadcast = new AccessUpdate(_layout) { Barring = Barring };
        if (Preambles == 0 || (_changed.Count == 0 && broadcast.Equals(_broadcast)))
        {
            return null;
        }

        // A device whose preamble is gone draws one at random, until it is moved again.
        string[] stranded = [.. _preambleOf.Where(each => each.Value >= Preambles).Select(each => each.Key)];
        _changed.UnionWith(stranded.Where(_preambleOf.Remove));
        var update = new AccessUpdate(broadcast)
        {
            Moved = { _changed.Where(_preambleOf.ContainsKey).ToDictionary(id => id, id => _preambleOf[id]) },
            Forgotten = { _changed.Where(id => !_preambleOf.ContainsKey(id)) },
        };
        _changed.Clear();
        _broadcast = broadcast;
        return update;
    }
}
