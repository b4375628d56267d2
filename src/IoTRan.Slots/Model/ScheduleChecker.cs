using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>The devices that make a schedule invalid, each under the first of these faults that it has.</summary>
/// <param name="Unplaced">Have no slot within the period.</param>
/// <param name="Clashing">Share their slot with another device of their station.</param>
/// <param name="Overloaded">Get more measurable interference than they have room for.</param>
public sealed record ScheduleCheck(IReadOnlyList<int> Unplaced, IReadOnlyList<int> Clashing, IReadOnlyList<int> Overloaded)
{
    public int Failing => Unplaced.Count + Clashing.Count + Overloaded.Count;

    public bool Valid => Failing == 0;

    public IEnumerable<int> FailingDevices => Unplaced.Concat(Clashing).Concat(Overloaded).Order();
}

/// <summary>Judges a schedule from the received powers alone, sharing no sums with the schedulers.</summary>
public static class ScheduleChecker
{
    // The order in which powers are added must not decide a verdict.
    private const double Rounding = 1e-14;

    public static ScheduleCheck Check(SlotProblem problem, SlotSchedule schedule)
    {
        List<int> unplaced = [], clashing = [], overloaded = [];
        var senders = new Dictionary<int, int>();
        var interference = new Dictionary<int, double>();
        for (int station = 0; station < problem.StationCount; station++)
        {
            senders.Clear();
            interference.Clear();
            foreach (int device in problem.DevicesOf(station))
            {
                senders[schedule.Slots[device]] = senders.GetValueOrDefault(schedule.Slots[device]) + 1;
            }

            foreach (Link link in problem.LinksTo(station))
            {
                int slot = schedule.Slots[link.Device];
                interference[slot] = interference.GetValueOrDefault(slot) + link.Power;
            }

            foreach (int device in problem.DevicesOf(station))
            {
                int slot = schedule.Slots[device];
                List<int>? fault = slot < 0 || slot >= schedule.SlotCount ? unplaced
                    : senders[slot] > 1 ? clashing
                    : interference.GetValueOrDefault(slot) > SlotMargins.RoomOf(problem, device) * (1 + Rounding)
                        ? overloaded
                    : null;
                fault?.Add(device);
            }
        }

        return new ScheduleCheck(unplaced, clashing, overloaded);
    }

    public static IEnumerable<Violation> Violations(SlotProblem problem, SlotSchedule schedule)
    {
        int[] slots = schedule.Slots;
        string Named(int device) => $"device \"{problem.DeviceIds[device]}\"";
        string Place(int device) => $"slot {slots[device]} at station \"{problem.StationIds[problem.StationOf(device)]}\"";
        Violation Unplaced(int device) => slots[device] == SlotSchedule.Unplaced
            ? new("no_slot", problem.DeviceIds[device], $"{Named(device)} has no slot")
            : new(
                "out_of_range", problem.DeviceIds[device],
                $"{Named(device)} has slot {slots[device]}, and the slots are 0 to {schedule.SlotCount - 1}");

        Violation Clashing(int device)
        {
            int rival = problem.DevicesOf(problem.StationOf(device)).ToArray()
                .First(other => other != device && slots[other] == slots[device]);
            return new("clash", problem.DeviceIds[device], $"{Named(device)} shares {Place(device)} with {Named(rival)}");
        }

        Violation Overloaded(int device)
        {
            Link[] heard =
                Array.FindAll(problem.LinksTo(problem.StationOf(device)).ToArray(), link => slots[link.Device] == slots[device]);
            return new(
                "interference", problem.DeviceIds[device],
                $"{Named(device)} meets {heard.Sum(link => link.Power):G4} times the noise in {Place(device)}, "
                + $"most from {Named(heard[0].Device)}, and has room for {SlotMargins.RoomOf(problem, device):G4}");
        }

        ScheduleCheck check = Check(problem, schedule);
        return check.Unplaced.Select(Unplaced)
            .Concat(check.Clashing.Select(Clashing))
            .Concat(check.Overloaded.Select(Overloaded));
    }
}
