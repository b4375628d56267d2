using IoTRan.Slots;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Rounding;

namespace IoTRan.Studies.Slots;

/// <summary>A solve's duration is set, not measured, so that the result is the same on any machine.</summary>
internal sealed class MobilityStudy : Study
{
    private const int UpdatesPerS = 10;
    private const int LongestAgeS = 10;
    private const string Speed = "Walking speed (m/s)";

    private static readonly Sized<int> Side = new(5, 10, 10);
    private static readonly Sized<double[]> SpeedsMps = new([0], [0, 0.1, 0.3, 1], [0, 0.1, 0.3, 0.6, 1]);
    private static readonly int[] AgesS = [0, 1, LongestAgeS];

    private static readonly Chart Errors =
        new("error", "Walking devices, by the age of the relaxation", Speed, SlotGrid.ErrorLabel)
        { LogFloor = SlotGrid.LeastError };

    private static readonly Chart Slots = Errors with { Name = "slots", YLabel = "Slots", LogFloor = null };

    public override string Name => "slots-mobility";

    public override string Summary => "The online loop as devices walk faster, against a greedy schedule and our repair.";

    public override Sized<int> Runs => new(1, 4, 30);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (double speedMps in run.Pick(SpeedsMps))
        {
            SlotGrid[] walk =
            [
                .. RandomWalk.Of(run.Pick(Side), run.Seed, speedMps / UpdatesPerS)
                    .Take(1 + (LongestAgeS * UpdatesPerS))
                    .Select(deployment => new SlotGrid(deployment, run)),
            ];
            foreach ((string method, SlotSchedule schedule) in SchedulesAfter(walk, run.Cancellation))
            {
                yield return Errors.At(method, speedMps, walk[^1].Score(schedule).MeanError);
                yield return Slots.At(method, speedMps, schedule.SlotCount);
            }
        }
    }

    private static IEnumerable<(string Method, SlotSchedule Schedule)> SchedulesAfter(
        SlotGrid[] walk, CancellationToken cancellation)
    {
        (SlotProblem now, RelaxationOptions options) = (walk[^1].Problem, walk[^1].Options);
        foreach (int ageS in AgesS)
        {
            // As in the paper, the number of slots is kept even if some devices no longer fit.
            Trial solved = SigSdp.Solve(walk[^(1 + (ageS * UpdatesPerS))].Problem, options, slotCount: null, cancellation);
            int slots = solved.Schedule.SlotCount;
            Trial rounded = VectorRounding.Round(now, solved.Vectors, slots, options.Rounding, options.Seed, cancellation);
            yield return ($"sig-sdp, {ageS} s old", rounded.Completed(options.Seed));
        }

        yield return (SlotGrid.LabelOf(SchedulingMethod.Mintp), walk[^1].Schedule(SchedulingMethod.Mintp));

        RepairResult? repaired = null;
        foreach (SlotGrid grid in walk)
        {
            repaired = OnlineRepair.Run(
                grid.Problem, repaired?.InForce ?? ScheduleInForce.None, options: default, cancellation);
        }

        yield return ("repair (ours)", repaired!.Schedule);
    }
}
