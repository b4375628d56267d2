using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Allocation;

/// <summary>How good a plan is.</summary>
/// <param name="Feasible">Nothing is overloaded, and every station keeps to its available channels and the demand.</param>
/// <param name="Overloaded">Each station and channel with more than one holder among the station and its neighbours.</param>
/// <param name="Reward">Summed over the grants.</param>
/// <param name="Grants">Channels held, summed over the stations.</param>
/// <param name="Starved">Stations that have a demand and an available channel, and hold none.</param>
/// <param name="Served">The grants that are within the demand.</param>
/// <param name="Maximal">No station that is short of the demand could add a channel.</param>
public sealed record PlanCheck(
    bool Feasible,
    IReadOnlyList<(int Station, int Channel)> Overloaded,
    double Reward,
    int Grants,
    int Starved,
    int Served,
    bool Maximal);

/// <summary>Judges a plan from the problem alone, whichever method made it.</summary>
public static class PlanChecker
{
    public static PlanCheck Check(ChannelProblem problem, IReadOnlyList<ChannelSet> channels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(channels.Count, problem.Graph.Count);
        int[] stations = [.. Enumerable.Range(0, channels.Count)];
        ChannelSet[] available = Array.ConvertAll(stations, problem.AvailableAt);
        int demand = problem.MostChannelsEach;

        bool IsWithinLimits(int station) => channels[station].Count <= demand && channels[station].IsSubsetOf(available[station]);

        bool CouldAdd(int station)
        {
            ChannelSet closed = ChannelSet.UnionOf([.. problem.Graph.ConflictsOf(station).Select(rival => channels[rival])]);
            return channels[station].Count < demand && !available[station].Except(channels[station]).IsSubsetOf(closed);
        }

        double RewardOf(int station) =>
            channels[station].Intersect(available[station]).Sum(channel => problem.Rewards[station][channel]);

        List<(int, int)> overloaded =
            [.. stations.SelectMany(station => SharedAround(station, problem.Graph, channels).Select(each => (station, each)))];
        return new PlanCheck(
            Feasible: overloaded.Count == 0 && stations.All(IsWithinLimits),
            Overloaded: overloaded,
            Reward: stations.Sum(RewardOf),
            Grants: channels.Sum(held => held.Count),
            Starved: stations.Count(station => demand > 0 && channels[station].IsEmpty && !available[station].IsEmpty),
            Served: channels.Sum(held => Math.Min(held.Count, demand)),
            Maximal: !stations.Any(CouldAdd));
    }

    /// <summary>Empty exactly if the plan is feasible.</summary>
    public static IEnumerable<Violation> Violations(
        ChannelProblem problem, IReadOnlyList<ChannelSet> channels, IReadOnlyList<string> stationIds)
    {
        foreach ((int station, string id) in stationIds.Index().Where(each => !channels[each.Index].IsEmpty))
        {
            ChannelSet held = channels[station];
            if (held.Except(problem.AvailableAt(station)) is { IsEmpty: false } closed)
            {
                yield return new("unavailable", id, $"station \"{id}\" holds {Named(closed)}, not available there");
            }

            if (held.Count > problem.Demand)
            {
                yield return new("over_demand", id, $"station \"{id}\" holds {Named(held)}, and the demand is {problem.Demand}");
            }

            foreach (int rival in problem.Graph.ConflictsOf(station).Where(rival => rival > station))
            {
                if (held.Intersect(channels[rival]) is { IsEmpty: false } shared)
                {
                    string tie = problem.Graph.NeighboursOf(station).Contains(rival) ? "are neighbours" : "share a neighbour";
                    yield return new(
                        "conflict", id, $"stations \"{id}\" and \"{stationIds[rival]}\" {tie}, and both hold {Named(shared)}");
                }
            }
        }
    }

    private static string Named(ChannelSet channels) => ChangeReason.Name(channels, mostNamed: 5);

    private static ChannelSet SharedAround(int station, NeighbourGraph graph, IReadOnlyList<ChannelSet> channels)
    {
        ChannelSet held = channels[station];
        ChannelSet shared = ChannelSet.Empty;
        foreach (int neighbour in graph.NeighboursOf(station))
        {
            shared = shared.Union(held.Intersect(channels[neighbour]));
            held = held.Union(channels[neighbour]);
        }

        return shared;
    }
}
