using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>
/// Finds room for unplaced devices by pushing others out, which then queue in their turn. A device costs more to push out each
/// time that it is placed, so the hard ones end up staying and the easy ones go round them.
/// </summary>
internal static class EjectionChain
{
    private const int TurnsPerUnplacedDevice = 20;

    /// <summary>True once everyone is placed. Otherwise the table is left as it was with the fewest unplaced.</summary>
    /// <param name="table">Is changed in place.</param>
    /// <param name="turns">How many placements to try, beyond a few for each device that is unplaced at the start.</param>
    /// <param name="random">Breaks ties between slots.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static bool PlaceAll(SlotTable table, int turns, SplitMix random, CancellationToken cancellation)
    {
        var waiting = new Queue<int>();
        var costs = new int[table.Problem.DeviceCount];
        for (int device = 0; device < costs.Length; device++)
        {
            costs[device] = 1;
            if (table.SlotOf(device) == SlotSchedule.Unplaced)
            {
                waiting.Enqueue(device);
            }
        }

        var evictions = new Evictions(table, costs);
        var sinceBest = new Stack<Change>();
        int fewestWaiting = waiting.Count;
        turns += TurnsPerUnplacedDevice * waiting.Count;
        for (; turns > 0 && waiting.TryDequeue(out int device); turns--)
        {
            cancellation.ThrowIfCancellationRequested();
            (int slot, List<int> leaving) = evictions.Cheapest(device, random.Next(table.SlotCount));
            foreach (int leaver in leaving)
            {
                table.Remove(leaver);
                waiting.Enqueue(leaver);
                sinceBest.Push(new Change(leaver, slot));
            }

            table.Place(device, slot);
            costs[device]++;
            sinceBest.Push(new Change(device, SlotSchedule.Unplaced));
            if (waiting.Count < fewestWaiting)
            {
                fewestWaiting = waiting.Count;
                sinceBest.Clear();
            }
        }

        Undo(table, sinceBest);
        return fewestWaiting == 0;
    }

    private static void Undo(SlotTable table, Stack<Change> changes)
    {
        while (changes.TryPop(out Change change))
        {
            if (change.SlotBefore == SlotSchedule.Unplaced)
            {
                table.Remove(change.Device);
            }
            else
            {
                table.Place(change.Device, change.SlotBefore);
            }
        }
    }

    private readonly record struct Change(int Device, int SlotBefore);
}
