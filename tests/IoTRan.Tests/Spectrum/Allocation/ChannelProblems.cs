using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Tests.Spectrum.Allocation;

/// <summary>Seeded problems of many kinds, and the best reward of a small one.</summary>
internal static class ChannelProblems
{
    private const double SpacingM = 100;

    /// <summary>One channel on a line of stations, each the neighbour of the next.</summary>
    public static ChannelProblem Line(params double[] rewards) =>
        new(Grid(rewards.Length, 1, SpacingM), Array.ConvertAll(rewards, reward => new[] { reward }), Demand: null);

    public static NeighbourGraph Grid(int columns, int rows, double radiusM)
    {
        Position At(int station) => new(station % columns * SpacingM, station / columns * SpacingM);
        return new NeighbourGraph([.. Enumerable.Range(0, columns * rows).Select(At)], radiusM);
    }

    /// <param name="stations">How many to scatter over a square.</param>
    /// <param name="neighbours">The mean number for a station that is far from the edge.</param>
    /// <param name="seed">Picks the layout.</param>
    public static NeighbourGraph Scattered(int stations, double neighbours, int seed)
    {
        Random random = Seeds.Stream(seed);
        Position[] positions =
            [.. Enumerable.Range(0, stations).Select(_ => new Position(random.NextDouble(), random.NextDouble()))];
        return new NeighbourGraph(positions, Math.Sqrt(neighbours / (Math.PI * stations)));
    }

    public static ChannelProblem On(NeighbourGraph graph, int channels, RewardKind kind, int seed, int? demand = null) =>
        new(graph, RandomRewards.Draw(graph.Count, channels, kind, seed), demand);

    public static double[][] Table(int stations, int channels, Func<int, double> rewardOn) =>
        [.. Enumerable.Range(0, stations).Select(_ => Enumerable.Range(0, channels).Select(rewardOn).ToArray())];

    /// <summary>Tries every feasible plan.</summary>
    public static double BestReward(ChannelProblem problem)
    {
        int[][] conflicts = [.. Enumerable.Range(0, problem.Graph.Count).Select(problem.Graph.ConflictsOf)];
        var masks = new uint[conflicts.Length];
        double BestFrom(int station)
        {
            if (station == masks.Length)
            {
                return 0;
            }

            double best = 0;
            uint closed = conflicts[station].Aggregate(0U, (all, rival) => all | masks[rival]);
            for (uint mask = 0; mask < 1 << problem.ChannelCount; mask++)
            {
                if ((mask & closed) == 0 && uint.PopCount(mask) <= problem.MostChannelsEach)
                {
                    masks[station] = mask;
                    double own = problem.Rewards[station].Where((_, channel) => (mask & (1 << channel)) != 0).Sum();
                    best = Math.Max(best, own + BestFrom(station + 1));
                }
            }

            masks[station] = 0;
            return best;
        }

        return BestFrom(0);
    }

    public static PlanCheck Solve(this ChannelProblem problem, ChannelMethod method, ChannelPlanOptions? options = null) =>
        PlanChecker.Check(problem, ChannelPlanner.Plan(problem, method, options).Channels);
}
