using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The paper's fast allocation with none of the mends of <see cref="FastAllocator"/>, kept for comparison. It cannot break a
/// tie, so either reading may end infeasible.
/// </summary>
internal sealed class FastPlanner(ChannelProblem problem, CancellationToken cancellation)
{
    private const int DefaultPrintedIterations = 50;
    private const int RoundsPerIteration = 2;
    private const long MostLinkIterations = 20_000_000;

    private readonly int[][] _neighbourhoods =
        [.. problem.Rewards.Select((_, station) => problem.Graph.NeighboursOf(station).Append(station).ToArray())];

    /// <summary>The reading that converges. It stops early once an iteration changes nothing.</summary>
    public ChannelPlan Working(int? iterations)
    {
        // The best station still in doubt is decided within two iterations.
        int mostIterations = iterations ?? (2 * problem.Graph.Count);
        long links = _neighbourhoods.Sum(members => (long)members.Length);
        int longest = 0;
        ChannelSet[] channels = ByChannel(rewards =>
        {
            bool[] picks = Reaching(rewards, LargestAround(rewards));
            for (int iteration = 1; iteration <= mostIterations; iteration++)
            {
                if (iterations is null && iteration * links > MostLinkIterations)
                {
                    throw new BadInputException(
                        $"The method fast has not settled in {iteration - 1} iterations, the limit for a network of "
                        + "this size. Give the iterations, or use the method greedy, which is what it settles on.");
                }

                longest = Math.Max(longest, iteration);
                bool[] before = picks;
                picks = Reaching(rewards, LargestAround(LargestAround(Only(picks, rewards))));
                if (picks.SequenceEqual(before))
                {
                    break;
                }
            }

            return picks;
        });
        return new ChannelPlan(channels, longest, 1 + (RoundsPerIteration * longest));
    }

    /// <summary>The rules as printed, which oscillate.</summary>
    public ChannelPlan Printed(int? askedIterations)
    {
        int iterations = askedIterations ?? DefaultPrintedIterations;
        ChannelSet[] channels = ByChannel(rewards =>
        {
            double[] bars = LargestAround(rewards);
            bool[] active = Array.ConvertAll(rewards, _ => true);
            var picks = new bool[rewards.Length];
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                picks = Reaching(rewards, LargestAround(Only(active, [.. bars.Zip(rewards, Math.Max)])));
                active = Array.ConvertAll(_neighbourhoods, members => Array.Exists(members, member => picks[member]));
                double[] pickedBars = LargestAround(Only(picks, bars));
                bars = [.. bars.Select((bar, station) => active[station] ? pickedBars[station] : bar)];
            }

            return picks;
        });
        return new ChannelPlan(channels, iterations, 1 + (RoundsPerIteration * iterations));
    }

    private static bool[] Reaching(double[] rewards, double[] bars) =>
        [.. rewards.Zip(bars, (reward, bar) => reward > 0 && reward >= bar)];

    private static double[] Only(bool[] counts, double[] values) =>
        [.. values.Select((value, station) => counts[station] ? value : 0)];

    private double[] LargestAround(double[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        return Array.ConvertAll(_neighbourhoods, members => members.Max(member => values[member]));
    }

    private ChannelSet[] ByChannel(Func<double[], bool[]> pick)
    {
        int[] channels = [.. Enumerable.Range(0, problem.ChannelCount)];
        double[] RewardsOn(int channel) => Array.ConvertAll(problem.Rewards, row => row[channel] > 0 ? row[channel] : 0);

        bool[][] picks = Array.ConvertAll(channels, channel => pick(RewardsOn(channel)));
        return [.. problem.Rewards.Select((_, station) => ChannelSet.Of(channels.Where(channel => picks[channel][station])))];
    }
}
