using IoTRan.Uplink.Model;
using IoTRan.Uplink.Scheduling;

namespace IoTRan.Uplink.Simulation;

/// <summary>A way of scheduling every node.</summary>
/// <param name="Name">As it is shown.</param>
/// <param name="SchedulerOf">From a node's number, with the server last, and a seed.</param>
public sealed record Policy(string Name, Func<int, int, IPacketScheduler<Packet>> SchedulerOf)
{
    // What the paper gives the class that is served least.
    private const double LeastPacketsPerVisit = 52;
    private const double MostPacketsPerVisit = 1e9;
    private const int MostFavourites = 6;

    public static Policy Following(UplinkPlan plan)
    {
        OrderShare[][] mixes = [.. plan.Aggregators, plan.Server];
        return new Policy("plan", (node, seed) => new PlanScheduler<Packet>(mixes[node], seed));
    }

    /// <summary>
    /// Weights go by how short a class's delay budget is. With many classes, only the first and last get priority.
    /// </summary>
    public static IEnumerable<Policy> Baselines(Traffic traffic)
    {
        double[] weights = Array.ConvertAll(traffic.Classes, each => 1 / each.BudgetS);
        double[] perPacket = Array.ConvertAll(traffic.Classes, each => 1 / (each.BudgetS * each.PacketBits));
        int VisitOf(double weight) =>
            (int)Math.Min(Math.Round(LeastPacketsPerVisit * weight / perPacket.Min()), MostPacketsPerVisit);
        int[] visits = Array.ConvertAll(perPacket, VisitOf);

        int classes = traffic.Count;
        IEnumerable<int> favourites = classes <= MostFavourites ? Enumerable.Range(0, classes) : [0, classes - 1];
        Policy Favouring(int each) =>
            new($"priority:{traffic.Classes[each].Name}", (_, _) => BaselineSchedulers.FixedPriority<Packet>(classes, each));

        return
        [
            new("wrr", (_, _) => BaselineSchedulers.WeightedRoundRobin<Packet>(visits)),
            new("wfs", (_, _) => BaselineSchedulers.WeightedFair<Packet>(weights)),
            new("max-weight", (_, _) => BaselineSchedulers.MaxWeight<Packet>(classes)),
            .. favourites.Select(Favouring),
            new("fifo", (_, _) => BaselineSchedulers.Fifo<Packet>(classes)),
        ];
    }
}
