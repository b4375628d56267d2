using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>Each device's interference, divided by the noise, and its chance of losing a packet.</summary>
public sealed record ErrorScore(double[] Interference, double[] Errors, double TargetError)
{
    public double MeanError => Errors.Length == 0 ? 0 : Errors.Average();

    public int AboveTarget => Errors.Count(error => error > TargetError);

    public double ShareAboveTarget => Errors.Length == 0 ? 0 : (double)AboveTarget / Errors.Length;
}

/// <summary>What a schedule is worth on the air, where interference counts whether or not a station can measure it.</summary>
public static class ErrorScorer
{
    /// <summary>
    /// Every gain in the problem's table counts. With a deployment, which must hold every device and every station in use,
    /// the path model gives all the other gains too. A device with no slot loses every packet.
    /// </summary>
    public static ErrorScore Score(
        SlotProblem problem, SlotSchedule schedule, Deployment? deployment = null, CancellationToken cancellation = default)
    {
        ModelledInterference? modelled = deployment is null ? null : new ModelledInterference(problem, schedule, deployment);
        var interference = new double[problem.DeviceCount];
        var errors = new double[problem.DeviceCount];

        void ScoreStation(int station)
        {
            var totals = new Dictionary<int, double>();
            void Add(int device, double power) =>
                totals[schedule.Slots[device]] = totals.GetValueOrDefault(schedule.Slots[device]) + power;

            // The model's sum over a slot covers these devices too, so what it says of them is taken out.
            foreach (Link link in (Link[])[.. problem.LinksTo(station), .. problem.FaintLinksTo(station)])
            {
                Add(link.Device, link.Power - (modelled?.From(link.Device, station) ?? 0));
            }

            foreach (int device in problem.DevicesOf(station))
            {
                Add(device, ArrivalOf(problem, device) - (modelled?.From(device, station) ?? 0));
            }

            // A station decodes one packet in a slot at most.
            var decoded = new HashSet<int> { SlotSchedule.Unplaced };
            foreach (int device in problem.DevicesOf(station))
            {
                int slot = schedule.Slots[device];
                double total = slot == SlotSchedule.Unplaced ? 0 : totals[slot] + (modelled?.InSlot(slot, station) ?? 0);
                interference[device] = Math.Max(0, total - ArrivalOf(problem, device));
                errors[device] = decoded.Add(slot) ? ErrorOf(problem, device, interference[device]) : 1;
            }
        }

        Parallel.For(0, problem.StationCount, new ParallelOptions { CancellationToken = cancellation }, ScoreStation);
        return new ErrorScore(interference, errors, problem.Parameters.TargetError);
    }

    private static double ArrivalOf(SlotProblem problem, int device) =>
        problem.ArrivalPower * Decibels.ToLinear(problem.MarginDb(device));

    private static double ErrorOf(SlotProblem problem, int device, double interference)
    {
        double sinr = ArrivalOf(problem, device) / (1 + interference);
        return problem.MeasuredLinkOf(device)?.ErrorProbability(problem.PowerDbm(device), sinr)
            ?? problem.Parameters.Packet.ErrorProbability(sinr);
    }
}
