using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Exact.Access;
using IoTRan.Radio.Traffic;

namespace IoTRan.Studies.Access;

internal sealed class SolverStudy : Study
{
    private const int Channels = 3;
    private const string Title = "Small cells on three channels";

    private static readonly Sized<int[]> DeviceCounts = new([5], [6, 7, 8], [6, 8, 10]);

    private static readonly Chart Excess = new("excess", Title, "Devices", "Collision weight above the optimum (%)");
    private static readonly Chart Times = new("time", Title, "Devices", ProcessorTime.Label) { LogFloor = ProcessorTime.LeastMs };

    public override string Name => "access-solver";

    public override string Summary => "The time that branch-and-cut and K-medoids++ take, and how near the optimum they end.";

    public override Sized<int> Runs => new(1, 3, 6);

    public override bool RunsAlone => true;

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        // The first calls would also pay for compiling, and for loading the solver.
        Array.ForEach(Planners(new AlarmCell(Channels + 1, AlarmTraffic.PaperReachM, run)), each => each.Plan());
        foreach (int devices in run.Pick(DeviceCounts))
        {
            var cell = new AlarmCell(devices, AlarmTraffic.PaperReachM, run);
            double optimum = cell.Weights.Weight(SubsetOptimum.Plan(cell.Weights, Channels, run.Cancellation));
            foreach ((string method, Func<int[]> planner) in Planners(cell))
            {
                (int[] plan, double ms) = ProcessorTime.Of(planner);
                yield return Excess.At(method, devices, 100 * ((cell.Weights.Weight(plan) / optimum) - 1));
                yield return Times.At(method, devices, ms);
            }
        }
    }

    private static (string Method, Func<int[]> Plan)[] Planners(AlarmCell cell) =>
    [
        ("program as printed", () => cell.Solve(Channels, Formulation.Printed)),
        ("strengthened (ours)", () => cell.Solve(Channels, Formulation.Strengthened)),
        .. cell.Heuristics(Channels),
    ];
}
