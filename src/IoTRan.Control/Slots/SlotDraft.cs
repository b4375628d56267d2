using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;

namespace IoTRan.Control.Slots;

/// <summary>A schedule for a snapshot, not yet checked or sent.</summary>
/// <param name="Problem">The interference graph of the snapshot.</param>
/// <param name="Stations">Those that had a list, even an empty one.</param>
/// <param name="Schedule">Each device's slot.</param>
/// <param name="Clique">The devices that force the lower bound.</param>
/// <param name="InForce">What a repair of it would start from.</param>
internal sealed record SlotDraft(
    SlotProblem Problem, string[] Stations, SlotSchedule Schedule, int[] Clique, ScheduleInForce InForce)
{
    /// <summary>The pool's turn is for one core.</summary>
    public static RelaxationOptions Relaxation { get; } = new() { Threads = 1 };

    public static SlotDraft Repair(
        SlotSnapshot snapshot, ScheduleInForce inForce, bool isAtRest, CancellationToken cancellation)
    {
        SlotProblem problem = snapshot.ToProblem();
        var options = new RepairOptions(snapshot.Settings.SpareSlots, isAtRest);
        RepairResult repaired = OnlineRepair.Run(problem, inForce, options, cancellation);
        return new SlotDraft(problem, StationsOf(snapshot), repaired.Schedule, repaired.Clique, repaired.InForce);
    }

    public static SlotDraft Round(SlotSnapshot snapshot, PublishedRelaxation published, CancellationToken cancellation)
    {
        SlotProblem problem = snapshot.ToProblem();
        SlotSchedule schedule = published.Round(problem, Relaxation, cancellation);
        var inForce = new ScheduleInForce(schedule.SlotCount, problem.DeviceIds.Zip(schedule.Slots).ToDictionary());
        return new SlotDraft(problem, StationsOf(snapshot), schedule, CliqueBound.Find(problem, cancellation), inForce);
    }

    public SlotDraft Pinned(SlotPin[] pins)
    {
        SlotSchedule pinned = SlotPins.Onto(Problem, Schedule, pins);
        if (ReferenceEquals(pinned, Schedule))
        {
            return this;
        }

        Dictionary<string, int> slots = Problem.DeviceIds.Zip(pinned.Slots).ToDictionary();
        return this with { Schedule = pinned, InForce = InForce with { SlotCount = pinned.SlotCount, Slots = slots } };
    }

    private static string[] StationsOf(SlotSnapshot snapshot) => Array.ConvertAll(snapshot.Lists, list => list.Station);
}
