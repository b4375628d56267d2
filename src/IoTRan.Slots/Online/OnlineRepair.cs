using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Search;

namespace IoTRan.Slots.Online;

/// <param name="Schedule">Valid for the problem given.</param>
/// <param name="InForce">The same by device id, for the next repair.</param>
/// <param name="Clique">Devices of which no two can share a slot. Their number is the lower bound.</param>
public sealed record RepairResult(SlotSchedule Schedule, ScheduleInForce InForce, int[] Clique);

/// <param name="SpareSlots">The period is kept at least this far above the lower bound, as a margin.</param>
/// <param name="IsAtRest">The network has stopped changing, so it is worth trying hard to remove slots.</param>
public readonly record struct RepairOptions(int SpareSlots = 0, bool IsAtRest = false);

/// <summary>Keeps a schedule valid and short, with few moves, while devices appear, walk, change station and vanish.</summary>
public static class OnlineRepair
{
    private const int Turns = 2_000;
    private const int TurnsAtRest = 20_000;
    private const int Crowd = 50;

    // The polish takes about a second for this many.
    private const int MostPolishedAtOnce = 5_000;

    /// <summary>If the problem is the one that the schedule was made for, nothing changes unless it is at rest.</summary>
    public static RepairResult Run(
        SlotProblem problem, ScheduleInForce inForce, RepairOptions options = default, CancellationToken cancellation = default)
    {
        long fingerprint = Fingerprint.Of(problem, options.SpareSlots);
        var random = new SplitMix((ulong)fingerprint);
        int[] clique = CliqueBound.Find(problem, cancellation);
        int floor = problem.DeviceCount == 0 ? 0 : clique.Length + options.SpareSlots;
        int[] before = SlotsInForce(problem, inForce);

        RepairResult Finish(SlotTable table, RemovalHold hold, bool needsPolish = false)
        {
            SlotSchedule schedule = table.ToSchedule();
            Dictionary<string, int> slots = problem.DeviceIds.Zip(schedule.Slots).ToDictionary();
            var next = new ScheduleInForce(schedule.SlotCount, slots, fingerprint, hold) { NeedsPolish = needsPolish };
            return new RepairResult(schedule, next, clique);
        }

        // With nobody to disturb, or a crowd that outnumbers the rest, the full search's better polish is worth its moves.
        int newcomers = before.AsSpan().Count(SlotSchedule.Unplaced);
        if (newcomers > before.Length / 2 && newcomers >= Math.Min(Crowd, before.Length))
        {
            var fresh = SlotTable.Of(problem, SearchScheduler.Shortest(problem, floor, random, cancellation));
            bool polishesLater = problem.DeviceCount > MostPolishedAtOnce;
            Polish.Anneal(fresh, polishesLater ? 0 : Polish.DefaultSweeps, random, cancellation);
            return Finish(fresh, hold: default, polishesLater);
        }

        var table = SlotTable.Of(problem, new SlotSchedule(Math.Max(inForce.SlotCount, floor), before));
        bool isUnchanged = fingerprint == inForce.Fingerprint && !table.ToSchedule().Slots.Contains(SlotSchedule.Unplaced);
        table = PlaceAll(table, random, cancellation);
        if (options.IsAtRest)
        {
            table = RemoveSlots(table, floor, TurnsAtRest, random, cancellation);
        }
        else if (!isUnchanged && table.SlotCount == inForce.SlotCount)
        {
            // A hold keeps one slot, not all that a crowd has left behind.
            bool isHeld = inForce.Hold.RepairsLeft > 0 && floor > 0;
            table = RemoveSlots(table, isHeld ? floor + 1 : floor, Turns, random, cancellation);
        }

        int slotsAdded = table.SlotCount - inForce.SlotCount;
        if (inForce.NeedsPolish)
        {
            Polish.Anneal(table, Polish.DefaultSweeps, random, cancellation);
        }
        else if (isUnchanged && slotsAdded == 0)
        {
            return Finish(table, inForce.Hold);
        }
        else
        {
            Touchup.Run(table, before, random, cancellation);
        }

        return Finish(table, inForce.Hold.After(slotsAdded));
    }

    private static int[] SlotsInForce(SlotProblem problem, ScheduleInForce inForce)
    {
        var slots = new int[problem.DeviceCount];
        for (int device = 0; device < slots.Length; device++)
        {
            bool hasSlot = inForce.Slots.TryGetValue(problem.DeviceIds[device], out int slot);
            slots[device] = hasSlot && slot >= 0 && slot < inForce.SlotCount ? slot : SlotSchedule.Unplaced;
        }

        return slots;
    }

    private static SlotTable PlaceAll(SlotTable table, SplitMix random, CancellationToken cancellation)
    {
        while (!EjectionChain.PlaceAll(table, Turns, random, cancellation))
        {
            table = SlotTable.Of(table.Problem, table.ToSchedule() with { SlotCount = table.SlotCount + 1 });
        }

        return table;
    }

    // Always the last slot: any other would have to be refilled from the last, which moves twice the devices.
    private static SlotTable RemoveSlots(SlotTable table, int floor, int turns, SplitMix random, CancellationToken cancellation)
    {
        while (table.SlotCount > floor)
        {
            var shorter = SlotTable.Of(table.Problem, table.ToSchedule() with { SlotCount = table.SlotCount - 1 });
            if (!EjectionChain.PlaceAll(shorter, turns, random, cancellation))
            {
                break;
            }

            table = shorter;
        }

        return table;
    }
}
