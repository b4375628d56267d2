using IoTRan.Slots.Model;

namespace IoTRan.Slots.Greedy;

/// <summary>The paper's greedy baselines. Each fills one slot after another, and they differ in who goes first.</summary>
public static class GreedyScheduler
{
    /// <summary>MINTP: first the devices that receive the most interference, their own station's included.</summary>
    /// <param name="problem">The network.</param>
    /// <param name="slotCount">Imposes the number of slots. Devices that fit in none are then left unplaced.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static SlotSchedule Mintp(SlotProblem problem, int? slotCount = null, CancellationToken cancellation = default) =>
        FillSlots(problem, station => InterferenceAt(problem, station), slotCount, cancellation);

    /// <summary>MASSO: first the devices of the fullest stations. Otherwise as <see cref="Mintp"/>.</summary>
    public static SlotSchedule Masso(SlotProblem problem, int? slotCount = null, CancellationToken cancellation = default) =>
        FillSlots(problem, station => problem.DevicesOf(station).Length, slotCount, cancellation);

    private static double InterferenceAt(SlotProblem problem, int station)
    {
        double sum = (problem.DevicesOf(station).Length - 1) * problem.ArrivalPower;
        foreach (Link link in problem.LinksTo(station))
        {
            sum += link.Power;
        }

        return sum;
    }

    private static SlotSchedule FillSlots(
        SlotProblem problem, Func<int, double> weightOf, int? slotCount, CancellationToken cancellation)
    {
        // One weight for a whole station, or rounding would break the ties between its devices.
        double[] weights = [.. Enumerable.Range(0, problem.StationCount).Select(weightOf)];
        IEnumerable<int> devices = Enumerable.Range(0, problem.DeviceCount);
        List<int> waiting = [.. devices.OrderByDescending(device => weights[problem.StationOf(device)])];
        var slots = new int[problem.DeviceCount];
        Array.Fill(slots, SlotSchedule.Unplaced);

        // A full slot is never looked at again, so a table of one slot serves for all.
        var open = new SlotTable(problem, slotCount: 1);
        int filled = 0;
        for (; waiting.Count > 0 && filled != slotCount; filled++)
        {
            cancellation.ThrowIfCancellationRequested();
            open.Clear();
            foreach (int device in waiting)
            {
                if (open.Fits(device, 0))
                {
                    open.Place(device, 0);
                    slots[device] = filled;
                }
            }

            waiting.RemoveAll(device => slots[device] != SlotSchedule.Unplaced);
        }

        return new SlotSchedule(slotCount ?? filled, slots);
    }
}
