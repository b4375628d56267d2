using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Raises a feasible plan's reward and never lowers it. It sees the whole network, so it cannot run live.</summary>
internal static class PlanPolish
{
    // Effort is counted in moves tried and not in time, so that a problem has the same result on every machine.
    private const int MovesToTry = 60_000_000;
    private const int SweepsPerPass = 500;
    private const int MostPasses = 200;

    public static ChannelSet[] Improve(ChannelProblem problem, ChannelSet[] channels, CancellationToken cancellation)
    {
        var holdings = new Holdings(problem, channels);
        var swaps = new SwapPolish(holdings);
        var annealer = new PlanAnnealer(holdings);
        int passes = PassesFor(holdings.Available.Length);
        int PartOf(int block) => holdings.HasDemand ? 0 : holdings.ChannelOf(block);

        foreach (IGrouping<int, int> part in holdings.Available.GroupBy(PartOf))
        {
            int[] blocks = [.. part];
            swaps.Run(blocks, cancellation);
            for (int pass = 0; pass < passes; pass++)
            {
                annealer.Anneal(blocks, SweepsPerPass, cancellation);
            }

            swaps.Run(blocks, cancellation);
        }

        return holdings.Channels;
    }

    // A tiny problem needs few passes, and a huge one cannot afford many.
    private static int PassesFor(int blocks) =>
        Math.Clamp(Math.Min(blocks, MovesToTry / SweepsPerPass / Math.Max(1, blocks)), 1, MostPasses);
}
