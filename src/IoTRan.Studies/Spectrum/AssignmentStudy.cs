using IoTRan.Exact;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Studies.Spectrum;

internal sealed class AssignmentStudy : Study
{
    private const int Bands = 4;
    private const double SideM = 2000;
    private const double ProvenWithin = 0.002;
    private const string Stations = "Stations in a 2 km square";

    private static readonly string[] Methods = ["exact", "lp", "kmeans", "random", "coverage"];
    private static readonly Sized<int[]> StationCounts = new([48], [12, 24, 36, 48, 96], [12, 24, 36, 48, 96]);

    private static readonly Chart Gap =
        new("gap", "Four bands: the paper's objective, above the integer program's", Stations, "Gap (%)");

    private static readonly Chart Mean =
        new("mean-distance", "From a station to the nearest sensor of a band", Stations, "Mean distance (m)");

    private static readonly Chart Worst = Mean with { Name = "worst-distance", YLabel = "Longest distance (m)" };

    public override string Name => "spectrum-assignment";

    public override string Summary => "Who senses which band: the heuristics against the integer program, and their coverage.";

    public override Sized<int> Runs => new(1, 20, 100);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (int stations in run.Pick(StationCounts))
        {
            Random random = Seeds.Stream(run.Seed, stations);
            Site Anywhere(int station) => new($"{station}", SideM * random.NextDouble(), SideM * random.NextDouble());
            var problem = new BandProblem([.. Enumerable.Range(0, stations).Select(Anywhere)], Bands);
            BandPlanResult[] plans = Array.ConvertAll(Methods, method => SolverPlanning.PlanBands(
                problem, method, run.Seed, StudyRun.SolverLimit, ProvenWithin, run.Cancellation)!);
            BandPlanResult optimum = plans[0];
            foreach ((string method, BandPlanResult plan) in Methods.Zip(plans))
            {
                string label = method == Methods[^1] ? $"{method} (ours)" : method;
                yield return Gap.At(label, stations, 100 * ((plan.WorstBandCostM / optimum.WorstBandCostM) - 1));
                yield return Mean.At(label, stations, plan.MeanDistanceM);
                yield return Worst.At(label, stations, plan.WorstDistanceM);
            }

            yield return Mean.At("lower bound", stations, optimum.MeanDistanceBoundM);
            yield return Worst.At("lower bound", stations, optimum.WorstDistanceBoundM);
        }
    }
}
