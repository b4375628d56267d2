using System.Runtime.CompilerServices;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>
/// One move of the polish. A device changes slot, those that it conflicts with there take its old one, and so on along the
/// chain. The move is priced without touching the table, because most are turned down.
/// </summary>
internal sealed class KempeSwap(SlotTable table)
{
    private const int LongestChain = 8;

    private readonly SlotProblem _problem = table.Problem;
    private readonly int[] _chain = new int[LongestChain];
    private readonly int[] _touched = new int[table.Problem.StationCount + 1];
    private readonly Effect[] _effects = new Effect[table.Problem.StationCount];
    private int _length;
    private int _touchedCount;
    private int _from;
    private int _to;

    public ReadOnlySpan<int> Chain => _chain.AsSpan(0, _length);

    /// <summary>Where the move takes a device of the chain.</summary>
    public int SlotAfter(int device) => _from + _to - table.SlotOf(device);

    /// <summary>
    /// What the move adds to the <see cref="InterferencePenalty"/>. Infinite if it is invalid, or its chain too long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(int device, int slot)
    {
        (_from, _to) = (table.SlotOf(device), slot);
        (_chain[0], _length) = (device, 1);
        for (int next = 0; next < _length; next++)
        {
            if (!AddConflictsOf(_chain[next]))
            {
                return double.PositiveInfinity;
            }
        }

        GatherEffects();
        return PenaltyAdded();
    }

    /// <summary>Makes the move that was priced last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply()
    {
        Span<int> slots = stackalloc int[LongestChain];
        for (int link = 0; link < _length; link++)
        {
            slots[link] = SlotAfter(_chain[link]);
            table.Remove(_chain[link]);
        }

        for (int link = 0; link < _length; link++)
        {
            table.Place(_chain[link], slots[link]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddConflictsOf(int device)
    {
        int slot = SlotAfter(device);
        int own = _problem.StationOf(device);
        bool hasRoom = Add(table.Occupant(own, slot));
        foreach (ref readonly Link link in _problem.LinksFrom(device))
        {
            if (!link.IsOverwhelming)
            {
                break;
            }

            hasRoom &= Add(table.Occupant(link.Station, slot));
        }

        foreach (ref readonly Link link in table.Load(own, slot) > Link.Budget ? _problem.LinksTo(own) : [])
        {
            if (!link.IsOverwhelming)
            {
                break;
            }

            hasRoom &= table.SlotOf(link.Device) != slot || Add(link.Device);
        }

        return hasRoom;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(int device)
    {
        bool isKnown = device == SlotTable.Nobody;
        for (int link = 0; link < _length && !isKnown; link++)
        {
            isKnown = _chain[link] == device;
        }

        if (isKnown || _length == LongestChain)
        {
            return isKnown;
        }

        _chain[_length++] = device;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherEffects()
    {
        _touchedCount = 0;
        foreach (int device in Chain)
        {
            long direction = table.SlotOf(device) == _from ? 1 : -1;
            Touch(_problem.StationOf(device)).SwapsOccupants = true;
            foreach (ref readonly Link link in _problem.LinksFrom(device))
            {
                Touch(link.Station).LoadShifted += direction * link.Load;
            }
        }
    }

    // With no branch, since the processor cannot guess whether a station has been met before.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Effect Touch(int station)
    {
        ref Effect effect = ref _effects[station];
        _touched[_touchedCount] = station;
        _touchedCount += effect.IsTouched ? 0 : 1;
        effect.IsTouched = true;
        return ref effect;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PenaltyAdded()
    {
        double added = 0;
        foreach (int station in _touched.AsSpan(0, _touchedCount))
        {
            ref Effect effect = ref _effects[station];
            (long fromLoad, long toLoad) = (table.Load(station, _from), table.Load(station, _to));
            int usesFrom = table.Occupant(station, _from) == SlotTable.Nobody ? 0 : 1;
            int usesTo = table.Occupant(station, _to) == SlotTable.Nobody ? 0 : 1;
            added -= InterferencePenalty.Of(usesFrom, fromLoad) + InterferencePenalty.Of(usesTo, toLoad);

            // A chain that takes a station's device from one slot takes any that it has in the other.
            int swap = (usesFrom ^ usesTo) & (effect.SwapsOccupants ? 1 : 0);
            added += InterferencePenalty.Of(usesFrom ^ swap, fromLoad - effect.LoadShifted);
            added += InterferencePenalty.Of(usesTo ^ swap, toLoad + effect.LoadShifted);
            effect = default;
        }

        return added;
    }

    /// <summary>What the move does at one station.</summary>
    private struct Effect
    {
        public long LoadShifted;
        public bool IsTouched;
        public bool SwapsOccupants;
    }
}
