using IoTRan.Slots;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Rounding;

namespace IoTRan.Studies.Slots;

internal sealed class TimeStudy : Study
{
    // Without bounds the first relaxation has a slot for every two devices, and so is dense.
    private const int MostWithoutBounds = 300;

    private static readonly Sized<int[]> Sides = new([4], [5, 7, 10, 15], [4, 5, 7, 10, 15, 20]);

    private static readonly Chart Times =
        new("time", "Time to find a schedule", SlotGrid.DevicesLabel, ProcessorTime.Label)
        {
            IsLogX = true,
            LogFloor = ProcessorTime.LeastMs,
        };

    public override string Name => "slots-time";

    public override string Summary => "How the time of sig-sdp and ADMM grows with the network, and what the bounds save.";

    public override Sized<int> Runs => new(1, 2, 6);

    public override bool RunsAlone => true;

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        // The first calls would also pay for compiling.
        _ = Work(SlotGrid.Of(cellsPerSide: 3, run), run).Sum(each => each.FindSlots());
        foreach (SlotGrid grid in run.Pick(Sides).Select(side => SlotGrid.Of(side, run)))
        {
            foreach ((string method, Func<int> findSlots) in Work(grid, run))
            {
                yield return Times.At(method, grid.Devices, ProcessorTime.Of(findSlots).Ms);
            }
        }
    }

    private static IEnumerable<(string Method, Func<int> FindSlots)> Work(SlotGrid grid, StudyRun run)
    {
        (int lower, int upper) = (SlotBounds.Lower(grid.Problem), SlotBounds.Upper(grid.Problem));
        yield return ("sig-sdp, paper's bounds", () => Bisect(grid, lower, upper, run));
        if (grid.Devices <= MostWithoutBounds)
        {
            yield return ("sig-sdp, no bounds", () => Bisect(grid, lower: 1, upper: grid.Devices, run));
        }

        SchedulingMethod[] untimed = [SchedulingMethod.Rand, SchedulingMethod.Lp, SchedulingMethod.Masso];
        foreach (SchedulingMethod method in grid.Methods.Except(untimed))
        {
            string start = method is SchedulingMethod.SigSdp or SchedulingMethod.Admm ? ", greedy start" : "";
            yield return (SlotGrid.LabelOf(method) + start, () => grid.Schedule(method).SlotCount);
        }
    }

    // The paper's search. The product starts from a greedy schedule's count instead.
    private static int Bisect(SlotGrid grid, int lower, int upper, StudyRun run)
    {
        while (lower < upper)
        {
            int slots = (lower + upper) / 2;
            bool fits = SigSdp.Solve(grid.Problem, grid.Options, slots, run.Cancellation).PlacesAll;
            (lower, upper) = fits ? (lower, slots) : (slots + 1, upper);
        }

        return upper;
    }
}
