using IoTRan.Exact.Allocation;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Tests.Spectrum.Allocation;
using IoTRan.Tests.Spectrum.Assignment;

namespace IoTRan.Benchmarks;

/// <summary>How near the planning methods come to their bounds, on seeded problems.</summary>
internal static class PlanningQuality
{
    private static readonly TimeSpan SolverLimit = TimeSpan.FromSeconds(10);

    public static IEnumerable<Figure> Coverage()
    {
        int[] sizes = [50, 100, 200, 500];
        foreach (int bands in new[] { 2, 4, 8, 25 })
        {
            double ratio = sizes.Average(stations => CoverageQuality.Measure(stations, bands, layouts: 10, seed: 1).WorstRatio);
            yield return new Figure($"{bands} bands, 50 to 500 stations: worst distance", 100 * ratio, "%", AtMost: 110)
                .Against("lower bound", 100);
        }
    }

    /// <summary>Grids and scattered layouts with every kind of reward, against optima that the solver has proven.</summary>
    public static IEnumerable<Figure> Negotiated()
    {
        List<(double Polished, double Live, double Greedy)> shares = [];
        foreach (ChannelProblem problem in Problems())
        {
            Proof optimum = CentralOptimum.Solve(problem, SolverLimit).Proof;
            double PercentFor(ChannelMethod method, bool? polish = null) =>
                100 * problem.Solve(method, new ChannelPlanOptions(Polish: polish)).Reward / optimum.Objective;

            if (optimum.IsFinished)
            {
                shares.Add((
                    PercentFor(ChannelMethod.Negotiated),
                    PercentFor(ChannelMethod.Negotiated, polish: false),
                    PercentFor(ChannelMethod.Greedy)));
            }
        }

        yield return new($"problems with a proven optimum, of {Problems().Count()}", shares.Count, "");

        // Fast allocation, the paper's method, ends on the greedy plan.
        (double greedyMean, double greedyWorst) = (shares.Average(each => each.Greedy), shares.Min(each => each.Greedy));
        yield return new Figure("negotiated, mean share of the optimum", shares.Average(each => each.Polished), "%")
            .Against("greedy", greedyMean);
        yield return new Figure("negotiated, worst", shares.Min(each => each.Polished), "%", AtLeast: 98)
            .Against("greedy", greedyWorst);
        yield return new Figure("negotiated without polish, as it runs live, mean", shares.Average(each => each.Live), "%")
            .Against("greedy", greedyMean);
        yield return new Figure("negotiated without polish, worst", shares.Min(each => each.Live), "%")
            .Against("greedy", greedyWorst);
    }

    private static IEnumerable<ChannelProblem> Problems()
    {
        int seed = 9000;
        foreach (RewardKind kind in Enum.GetValues<RewardKind>())
        {
            NeighbourGraph[] graphs =
            [
                ChannelProblems.Grid(columns: 8, rows: 8, radiusM: 150),
                ChannelProblems.Grid(columns: 10, rows: 10, radiusM: 200),
                ChannelProblems.Scattered(stations: 60, neighbours: 5, ++seed),
                ChannelProblems.Scattered(stations: 150, neighbours: 10, ++seed),
                ChannelProblems.Scattered(stations: 300, neighbours: 14, ++seed),
            ];
            foreach (NeighbourGraph graph in graphs)
            {
                yield return ChannelProblems.On(graph, channels: 3, kind, ++seed);
            }
        }
    }
}
