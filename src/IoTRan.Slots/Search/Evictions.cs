using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>Works out who must leave each slot for a device to fit there, and picks the slot where that costs least.</summary>
/// <param name="table">The schedule, which is only read.</param>
/// <param name="costs">What it costs to evict each device. The caller may change them between calls.</param>
internal sealed class Evictions(SlotTable table, int[] costs)
{
    private readonly SlotProblem _problem = table.Problem;
    private readonly List<int>[] _leaving = [.. Enumerable.Range(0, table.SlotCount).Select(_ => new List<int>())];
    private readonly long[] _loadsLeft = new long[table.SlotCount];
    private readonly long[] _slotCosts = new long[table.SlotCount];

    /// <summary>Of equally cheap slots, the first from <paramref name="firstSlot"/> on. The next call reuses the list.</summary>
    public (int Slot, List<int> Leaving) Cheapest(int device, int firstSlot)
    {
        MakeRoomAt(_problem.StationOf(device));
        int cheapest = firstSlot;
        long leastCost = long.MaxValue;
        for (int step = 0; step < table.SlotCount; step++)
        {
            int slot = (firstSlot + step) % table.SlotCount;
            if (_slotCosts[slot] < leastCost)
            {
                EvictOverloaded(device, slot);
                (cheapest, leastCost) = _slotCosts[slot] < leastCost ? (slot, _slotCosts[slot]) : (cheapest, leastCost);
            }
        }

        return (cheapest, _leaving[cheapest]);
    }

    /// <summary>The station's occupant must go, and then its strongest interferers until the rest can be borne.</summary>
    private void MakeRoomAt(int station)
    {
        for (int slot = 0; slot < table.SlotCount; slot++)
        {
            _leaving[slot].Clear();
            _slotCosts[slot] = 0;
            _loadsLeft[slot] = table.Load(station, slot);
            if (table.Occupant(station, slot) is not SlotTable.Nobody and int occupant)
            {
                Evict(occupant, slot);
            }
        }

        foreach (ref readonly Link link in _problem.LinksTo(station))
        {
            if (table.SlotOf(link.Device) is not SlotSchedule.Unplaced and int slot && _loadsLeft[slot] > Link.Budget)
            {
                _loadsLeft[slot] -= link.Load;
                Evict(link.Device, slot);
            }
        }
    }

    private void EvictOverloaded(int device, int slot)
    {
        foreach (ref readonly Link link in _problem.LinksFrom(device))
        {
            int occupant = table.Occupant(link.Station, slot);
            long excess = table.Load(link.Station, slot) + link.Load - Link.Budget;
            if (excess > 0 && occupant != SlotTable.Nobody && !_leaving[slot].Contains(occupant)
                && excess > ReliefAt(link.Station, slot))
            {
                Evict(occupant, slot);
            }
        }
    }

    private long ReliefAt(int station, int slot)
    {
        long relief = 0;
        foreach (int leaver in _leaving[slot])
        {
            foreach (ref readonly Link link in _problem.LinksFrom(leaver))
            {
                relief += link.Station == station ? link.Load : 0;
            }
        }

        return relief;
    }

    private void Evict(int device, int slot)
    {
        _leaving[slot].Add(device);
        _slotCosts[slot] += costs[device];
    }
}
