using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <param name="SlotCount">Imposes the number of slots. Devices that cannot be fitted in get a random one.</param>
/// <param name="SpareSlots">Slots beyond the fewest found, as a margin. Unused when the number is imposed.</param>
/// <param name="PolishSweeps">How often the polish tries to move each device.</param>
/// <param name="Seed">Makes the result repeatable.</param>
public sealed record SearchOptions(
    int? SlotCount = null, int SpareSlots = 0, int PolishSweeps = Polish.DefaultSweeps, int Seed = 1);

/// <param name="Schedule">Valid, unless its number of slots was imposed and is too low.</param>
/// <param name="Clique">Devices of which no two can share a slot. They force the lower bound.</param>
public sealed record SearchResult(SlotSchedule Schedule, int[] Clique)
{
    public int LowerBound => Clique.Length;
}

/// <summary>Colours the conflict graph, takes slots away for as long as everyone still fits, and polishes.</summary>
public static class SearchScheduler
{
    private const int TurnsPerRemoval = 20_000;

    public static SearchResult Run(SlotProblem problem, SearchOptions options, CancellationToken cancellation = default)
    {
        var random = SplitMix.Stream(options.Seed, stream: 0);
        int[] clique = CliqueBound.Find(problem, cancellation);
        SlotSchedule fewest = Shortest(problem, Math.Max(clique.Length, options.SlotCount ?? 0), random, cancellation);

        int slotCount = options.SlotCount ?? (problem.DeviceCount == 0 ? 0 : fewest.SlotCount + options.SpareSlots);
        var table = SlotTable.Of(problem, Resized(fewest, slotCount));
        bool isWhole = EjectionChain.PlaceAll(table, TurnsPerRemoval, random, cancellation);
        Polish.Anneal(table, options.PolishSweeps, random, cancellation);
        SlotSchedule schedule = table.ToSchedule();
        return new SearchResult(isWhole ? schedule : schedule.WithUnplacedAtRandom(Seeds.Stream(options.Seed)), clique);
    }

    /// <summary>A valid schedule, not yet polished, with as few slots as can be found but no fewer than the floor.</summary>
    public static SlotSchedule Shortest(SlotProblem problem, int floor, SplitMix random, CancellationToken cancellation)
    {
        SlotSchedule schedule = Dsatur.Schedule(problem, cancellation);

        // A crowded network starts hundreds of slots too high, so it sheds several at a time while that works.
        int stride = int.MaxValue;
        while (schedule.SlotCount > floor && stride > 0)
        {
            stride = Math.Clamp((schedule.SlotCount - floor) / 4, 1, stride);
            var table = SlotTable.Of(problem, Resized(schedule, schedule.SlotCount - stride));
            if (EjectionChain.PlaceAll(table, TurnsPerRemoval, random, cancellation))
            {
                schedule = table.ToSchedule();
            }
            else
            {
                stride /= 2;
            }
        }

        return schedule with { SlotCount = Math.Max(schedule.SlotCount, floor) };
    }

    /// <summary>Renumbers the slots from the fullest down, so that any that are cut off are the least used.</summary>
    private static SlotSchedule Resized(SlotSchedule schedule, int slotCount)
    {
        var sizes = new int[schedule.SlotCount];
        foreach (int slot in schedule.Slots)
        {
            sizes[slot]++;
        }

        var numbers = new int[schedule.SlotCount];
        int next = 0;
        foreach (int slot in Enumerable.Range(0, schedule.SlotCount).OrderByDescending(slot => sizes[slot]))
        {
            numbers[slot] = next++;
        }

        return new SlotSchedule(slotCount, Array.ConvertAll(schedule.Slots, slot => numbers[slot]));
    }
}
