using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The greedy protocol, phase by phase. A station wins a channel if no rival bids better for it. The best bid of all
/// wins in every phase, so whatever the priorities, it ends on a plan that is feasible and maximal.
/// </summary>
internal static class GreedyPlanner
{
    /// <summary>Bids, the best bids relayed, the winners, and those relayed.</summary>
    public const int RoundsPerPhase = 4;

    private const int RoundsToCountRivals = 2;

    /// <summary>Priorities are by station and channel, and positive for the available channels.</summary>
    public static ChannelPlan ByPriority(ChannelProblem problem, double[][] priorities, CancellationToken cancellation)
    {
        int[] stations = [.. Enumerable.Range(0, priorities.Length)];
        int[][] rivals = Array.ConvertAll(stations, problem.Graph.ConflictsOf);
        ChannelSet[] open = Array.ConvertAll(stations, (problem with { Rewards = priorities }).AvailableAt);
        ChannelSet[] held = Array.ConvertAll(stations, _ => ChannelSet.Empty);

        // For no more channels than it may still take, so that winning them all keeps a station within its demand.
        ChannelSet Bid(int station) => ChannelSet.Of(open[station]
            .OrderByDescending(channel => priorities[station][channel])
            .Take(problem.MostChannelsEach - held[station].Count));

        for (int phases = 0; ; phases++)
        {
            cancellation.ThrowIfCancellationRequested();
            ChannelSet[] bids = Array.ConvertAll(stations, Bid);
            if (Array.TrueForAll(bids, bid => bid.IsEmpty))
            {
                return new ChannelPlan(held, phases, RoundsPerPhase * phases);
            }

            foreach (int station in stations)
            {
                bool Outbids(int rival, int channel) => bids[rival].Contains(channel)
                    && (priorities[rival][channel], station).CompareTo((priorities[station][channel], rival)) > 0;

                var won = ChannelSet.Of(
                    bids[station].Where(channel => !Array.Exists(rivals[station], rival => Outbids(rival, channel))));
                held[station] = held[station].Union(won);
                foreach (int closed in won.IsEmpty ? [] : rivals[station].Append(station))
                {
                    open[closed] = open[closed].Except(won);
                }
            }
        }
    }

    /// <summary>Divides each reward among the stations that taking the channel would shut out, and the taker.</summary>
    public static ChannelPlan ByRewardPerRival(ChannelProblem problem, CancellationToken cancellation)
    {
        double[] Priorities(double[] rewards, int station)
        {
            int[] rivals = problem.Graph.ConflictsOf(station);
            int RivalsOn(int channel) => rivals.Count(rival => problem.Rewards[rival][channel] > 0);
            return [.. rewards.Select((reward, channel) => reward / (1 + RivalsOn(channel)))];
        }

        ChannelPlan plan = ByPriority(problem, [.. problem.Rewards.Select(Priorities)], cancellation);
        return plan with { Rounds = plan.Rounds + RoundsToCountRivals };
    }
}
