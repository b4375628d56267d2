using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The greedy protocol in lockstep. In a phase every station bids for its best open channels, and takes those for which
/// no rival bids better. The best bid of all always wins, and the result is feasible and maximal.
/// </summary>
internal static class GreedyPlanner
{
    /// <summary>The bids and the winners each travel two hops.</summary>
    public const int RoundsPerPhase = 4;

    private const int RoundsToCountRivals = 2;

    /// <summary>The priorities are by station and channel, and positive for the available ones.</summary>
    public static ChannelPlan ByPriority(ChannelProblem problem, double[][] priorities, CancellationToken cancellation)
    {
        int[] stations = [.. Enumerable.Range(0, priorities.Length)];
        int[][] rivals = Array.ConvertAll(stations, problem.Graph.ConflictsOf);
        ChannelSet[] held = Array.ConvertAll(stations, _ => ChannelSet.Empty);
        ChannelSet[] open = Array.ConvertAll(stations, (problem with { Rewards = priorities }).AvailableAt);
        var bids = new ChannelSet[stations.Length];

        // No more than it may still take, so that winning them all keeps it within its demand.
        ChannelSet BidsOf(int station) => ChannelSet.Of(open[station]
            .OrderByDescending(channel => priorities[station][channel])
            .Take(problem.MostChannelsEach - held[station].Count));

        bool Wins(int station, int channel) => !Array.Exists(rivals[station], rival =>
            bids[rival].Contains(channel)
            && (priorities[rival][channel], station).CompareTo((priorities[station][channel], rival)) > 0);

        // Only a station near a changed bid can have become a winner. A row of stations can take a phase for every
        // third one, so looking at them all in each phase would take time with the square of their number.
        HashSet<int> changed = [.. stations];
        for (int phases = 0; ; phases++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int station in changed)
            {
                bids[station] = BidsOf(station);
            }

            int[] affected = [.. changed.Union(changed.SelectMany(station => rivals[station]))];
            changed = [];
            foreach (int station in affected)
            {
                var won = ChannelSet.Of(bids[station].Where(channel => Wins(station, channel)));
                held[station] = held[station].Union(won);
                foreach (int closed in rivals[station].Append(station).Where(each => open[each].Overlaps(won)))
                {
                    open[closed] = open[closed].Except(won);
                    changed.Add(closed);
                }
            }

            if (changed.Count == 0)
            {
                return new ChannelPlan(held, phases, RoundsPerPhase * phases);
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
