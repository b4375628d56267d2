using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Never lowers a feasible plan's reward. It sees the whole network, so it cannot run live.</summary>
internal static class PlanPolish
{
    // Effort is counted in moves tried and not in time, so that a problem has the same result on every machine.
    private const int MovesToTry = 60_000_000;
    private const int SweepsPerPass = 500;
    private const int MostPasses = 200;

    // Along a row of stations one swap can open the way for only the next, so the rounds would grow with the row.
    private const int MostSwapRounds = 30;

    public static ChannelSet[] Improve(ChannelProblem problem, ChannelSet[] channels, CancellationToken cancellation)
    {
        var plan = new MutablePlan(problem, channels);
        var annealer = new PlanAnnealer(plan);
        int passes = PassesFor(plan.Available.Length);
        int PartOf(int block) => plan.HasDemand ? 0 : plan.ChannelOf(block);

        foreach (IGrouping<int, int> part in plan.Available.GroupBy(PartOf))
        {
            int[] blocks = [.. part];
            SwapWhileGainful(plan, blocks, cancellation);
            for (int pass = 0; pass < passes; pass++)
            {
                annealer.Anneal(blocks, SweepsPerPass, cancellation);
            }

            SwapWhileGainful(plan, blocks, cancellation);
        }

        return plan.Channels;
    }

    // The most gainful first. After one round the plan is maximal.
    private static void SwapWhileGainful(MutablePlan plan, int[] blocks, CancellationToken cancellation)
    {
        var swap = new Swap(plan);
        bool hasGained = true;
        for (int round = 0; hasGained && round < MostSwapRounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var proposals = blocks.Select(block => (Block: block, Gain: Try(block, keep: false)));

            // Between equal rewards a swap may evict another block than its trial did, so only a kept gain counts.
            hasGained = false;
            foreach ((int block, _) in proposals.Where(each => each.Gain > 0).OrderByDescending(each => each.Gain))
            {
                hasGained |= Try(block, keep: true) > 0;
            }
        }

        double Try(int block, bool keep)
        {
            if (plan.IsHeld(block))
            {
                return 0;
            }

            double gain = swap.Make(block);
            if (!keep || gain <= 0)
            {
                swap.Undo();
            }

            return gain;
        }
    }

    // A tiny problem needs few passes, and a huge one cannot afford many.
    private static int PassesFor(int blocks) =>
        Math.Clamp(Math.Min(blocks, MovesToTry / SweepsPerPass / Math.Max(1, blocks)), 1, MostPasses);
}
