using IoTRan.Radio;

namespace IoTRan.Uplink.Model;

/// <summary>Makes up feasible uplinks of any size.</summary>
public static class UplinkGenerator
{
    /// <summary>With nothing random in it. The speed target is for the default size.</summary>
    public static UplinkProblem Formula(ServiceKind service, int classCount = 32, int aggregators = 1000)
    {
        static TrafficClass ClassAt(int each)
        {
            double needS = 4 + (each / 2.0);
            int packetBytes = 40 + (30 * (7 * each % 32));
            return new TrafficClass($"c{each}", 8 * packetBytes, SteepnessPerS: 6 / needS, needS, Weight: 1 - (each / 64.0));
        }

        TrafficClass[] classes = [.. Enumerable.Range(0, classCount).Select(ClassAt)];
        var traffic = new Traffic(classes, service);
        Aggregator Numbered(int node)
        {
            double[] arrivals =
                [.. classes.Select((kind, each) => 8 * (1 + (((3 * each) + (5 * node) + (each * node)) % 11)) / kind.PacketBits)];
            return new Aggregator($"ma{node}", arrivals, traffic.OfferedBps(arrivals) / (0.5 + (0.04 * (node % 10))));
        }

        Aggregator[] all = [.. Enumerable.Range(0, aggregators).Select(Numbered)];
        return WithServerAt(0.8, new UplinkProblem(traffic, 0, new double[classCount], all));
    }

    /// <summary>From very flat to very steep utilities, with needs near the latencies so that they compete.</summary>
    /// <remarks>Without spare subcarriers the links have fixed rates. Without a service, the seed picks one.</remarks>
    public static UplinkProblem Random(
        int seed, int classCount, int aggregators, int? spareSubcarriers = null, ServiceKind? service = null)
    {
        Random random = Seeds.Stream(seed);
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        TrafficClass[] classes =
            [.. Enumerable.Range(0, classCount).Select(each => new TrafficClass($"c{each}", 8 * Between(20, 2000), 1, 1, 1))];
        var traffic = new Traffic(classes, service ?? (seed % 2 == 0 ? ServiceKind.Exponential : ServiceKind.Deterministic));
        double[] Arrivals() => Array.ConvertAll(classes, each => random.Next(12) == 0 ? 0 : Between(10, 300) / each.PacketBits);
        Aggregator Numbered(int node)
        {
            double[] arrivals = Arrivals();
            double rateBps = (1 + traffic.OfferedBps(arrivals)) / Between(0.4, 0.95);
            return spareSubcarriers is null
                ? new($"ma{node}", arrivals, rateBps)
                : new($"ma{node}", arrivals, null, rateBps / Between(1, 4));
        }

        double serverLoad = Between(0.2, 0.95);
        double[] directPerS = aggregators == 0 ? Arrivals() : new double[classCount];
        Aggregator[] all = [.. Enumerable.Range(0, aggregators).Select(Numbered)];
        UplinkProblem problem = WithServerAt(serverLoad, new UplinkProblem(traffic, ServerBps: 0, directPerS, all));
        problem = problem with { Subcarriers = problem.LeastCounts().Sum() + (spareSubcarriers ?? 0) };
        double typicalS = TypicalLatencyS(problem);
        for (int each = 0; each < classCount; each++)
        {
            double needS = typicalS * Between(0.2, 3);
            classes[each] =
                classes[each] with { NeedS = needS, SteepnessPerS = Between(0.1, 50) / needS, Weight = Between(0.2, 1) };
        }

        return problem;
    }

    // Through the first aggregator, if there is one, and the server.
    private static double TypicalLatencyS(UplinkProblem problem) => problem.Aggregators.Take(1)
        .Select(first => first.NodeAt(problem.Traffic, problem.LeastCounts()[0] + 1))
        .Append(problem.ServerNode())
        .Sum(node => node.LatenciesS(problem.Traffic.ByUrgency()).Average());

    private static UplinkProblem WithServerAt(double load, UplinkProblem problem) =>
        problem with { ServerBps = Math.Max(1, problem.Traffic.OfferedBps(problem.TotalsPerS())) / load };
}
