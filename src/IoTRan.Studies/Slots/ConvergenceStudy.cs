using IoTRan.Slots;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Studies.Slots;

internal sealed class ConvergenceStudy : Study
{
    private const int MeasuredEvery = 25;
    private const double UsualStep = 0.04;

    private static readonly Sized<int> Iterations = new(75, 650, 1000);
    private static readonly Sized<int[]> Sides = new([3], [5, 10], [5, 10, 15]);
    private static readonly double[] Steps = [UsualStep, 0.1];

    private static readonly Chart Gap = new("gap", "Multiplicative weights, at the fewest slots", "Iterations", "Duality gap");
    private static readonly Chart Violation = Gap with { Name = "violation", YLabel = "Worst violation of a constraint" };
    private static readonly Chart Sparsity =
        Gap with { Name = "sparsity", Title = "The smallest network, denser and louder" };

    public override string Name => "slots-convergence";

    public override string Summary => "The duality gap of multiplicative weights, by size, step, density and power.";

    public override Sized<int> Runs => new(1, 4, 15);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (SlotGrid grid in run.Pick(Sides).Select(side => SlotGrid.Of(side, run)))
        {
            foreach (double step in Steps)
            {
                string series = $"{grid.Devices} devices, step {step}";
                foreach (DualityGap gap in Gaps(grid, step, run))
                {
                    yield return Gap.At(series, gap.Iterations, gap.Gap);
                    yield return Violation.At(series, gap.Iterations, gap.WorstViolation);
                }
            }
        }

        int smallest = run.Pick(Sides)[0];
        foreach ((int perCell, double headroom) in new[] { (3, 1.0), (2, 1), (5, 1), (3, 0.5), (3, 2) })
        {
            Deployment deployment = GridNetwork.Generate(smallest, run.Seed, perCell * smallest * smallest);
            var grid = new SlotGrid(deployment, run, SlotParameters.Default with { Headroom = headroom });
            foreach (DualityGap gap in Gaps(grid, UsualStep, run))
            {
                yield return Sparsity.At($"{perCell} a cell, headroom {headroom}", gap.Iterations, gap.Gap);
            }
        }
    }

    private static IEnumerable<DualityGap> Gaps(SlotGrid grid, double step, StudyRun run) => SigSdp.Gaps(
        grid.Problem,
        grid.Schedule(SchedulingMethod.SigSdp).SlotCount,
        grid.Options with { Step = step, Iterations = run.Pick(Iterations) },
        MeasuredEvery,
        run.Cancellation);
}
