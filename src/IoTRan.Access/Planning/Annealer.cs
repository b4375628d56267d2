using IoTRan.Access.Model;
using IoTRan.Radio;

namespace IoTRan.Access.Planning;

/// <summary>Simulated annealing on W, with moves and swaps. The recommended planner.</summary>
internal static class Annealer
{
    /// <summary>Planners keep a number for each channel and device.</summary>
    public const long MostTableEntries = 60_000_000;

    // Temperatures, in units of what a device's cheapest move costs at a local optimum.
    private const double Hottest = 0.6;
    private const double Coldest = 0.01;
    private const int SweepsPerRun = 20_000;

    private const int ProposalStream = 4;

    /// <summary>Starts from the greedy plan, and is never worse than it. The effort multiplies the usual work.</summary>
    public static int[] Plan(
        PairWeights weights, int channels, int seed, double effort = 1, CancellationToken cancellation = default)
    {
        long budget = (long)(effort * UsualBudget(weights.Devices));
        return Improve(weights, channels, GreedyPlanner.Plan(weights, channels), budget, seed, cancellation);
    }

    /// <summary>Never worse than the start, but it melts the start, so most devices change channel.</summary>
    /// <param name="weights">The problem.</param>
    /// <param name="channels">How many there are.</param>
    /// <param name="start">Left unchanged.</param>
    /// <param name="budget">In proposals. An accepted one is charged for updating the table, so time follows the budget.</param>
    /// <param name="seed">Repeats the result.</param>
    /// <param name="cancellation">Looked at after each sweep over the devices.</param>
    public static int[] Improve(
        PairWeights weights, int channels, int[] start, long budget, int seed, CancellationToken cancellation = default)
    {
        if (channels == 1 || weights.Weight(start) == 0)
        {
            return [.. start];
        }

        if (weights.Devices <= DenseWeights.MostDevices)
        {
            return Anneal(weights, channels, start, budget, seed, cancellation);
        }

        var nearby = new NearbyNumbering(weights);
        return nearby.ToOriginal(Anneal(nearby.Weights, channels, nearby.FromOriginal(start), budget, seed, cancellation));
    }

    private static int[] Anneal(
        PairWeights weights, int channels, int[] start, long budget, int seed, CancellationToken cancellation)
    {
        int[] best = BlockDescent.Pairwise(weights, channels, start, seed, cancellation);
        var table = new ConflictTable(weights, channels, best);
        var sweeper = new AnnealingSweeper(table, Seeds.Stream(seed, ProposalStream));
        double unit = TemperatureUnit(table);

        // A small problem freezes long before its budget is spent, and gains more from fresh attempts.
        long runs = Math.Max(1, budget / ((long)SweepsPerRun * weights.Devices));
        for (int run = 0; run < runs; run++)
        {
            int[] cooled = Cool(table, sweeper, unit, budget / runs, cancellation);
            int[] settled = BlockDescent.Pairwise(weights, channels, cooled, seed, cancellation);
            best = weights.Weight(settled) < weights.Weight(best) ? settled : best;
        }

        return best;
    }

    // A device gets less as there are more of them, which keeps the time short at every size.
    private static long UsualBudget(int devices) =>
        Math.Min(Math.Min(50_000L * devices, 60_000_000L + (4_000L * devices)), 325_000_000);

    // Cooling follows the work done, not the sweeps, so it hurries through heat in which nearly every proposal is accepted.
    private static int[] Cool(
        ConflictTable table, AnnealingSweeper sweeper, double unit, long budget, CancellationToken cancellation)
    {
        int[] best = table.ChannelOf.ToArray();
        double bestWeight = double.PositiveInfinity;
        for (long spent = 0; spent < budget && bestWeight > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            spent += sweeper.Sweep(unit * Hottest * Math.Pow(Coldest / Hottest, (double)spent / budget));
            if (table.CollisionWeight < bestWeight)
            {
                bestWeight = table.CollisionWeight;
                table.ChannelOf.CopyTo(best);
            }
        }

        return best;
    }

    private static double TemperatureUnit(ConflictTable table)
    {
        double CheapestMove(int device) => Enumerable.Range(0, table.Channels)
            .Where(channel => channel != table.ChannelOf[device])
            .Min(channel => table.MoveChange(device, channel));

        // Devices with nothing at stake would make it too cold for the others.
        IEnumerable<int> paired = Enumerable.Range(0, table.Devices).Where(device => table.Weights.RowSum(device) > 0);
        return Math.Max(0, paired.Average(CheapestMove));
    }
}
