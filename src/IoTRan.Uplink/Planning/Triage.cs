using System.Numerics.Tensors;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Planning;

/// <summary>An aggregator that cannot keep up, with the subcarriers that it is left, and what would be enough.</summary>
public sealed record Overload(Aggregator Aggregator, int Subcarriers, string Reason);

/// <summary>Splits a running network into the nodes that cannot keep up, and a feasible problem of all the others.</summary>
/// <param name="Feasible">What gets through the overloaded aggregators arrives directly at its server.</param>
/// <param name="Overloaded">The aggregators that are left out of it.</param>
/// <param name="ServerOverload">If this is not null, the feasible problem has a server so fast that it adds nothing.</param>
public sealed record Triage(UplinkProblem Feasible, Overload[] Overloaded, string? ServerOverload)
{
    // When subcarriers are short, an aggregator keeps no more of its share than it takes to run at this load.
    private const double ComfortableLoad = 0.8;
    private const double BoundlessSpeedUp = 1e9;

    public static Triage Of(UplinkProblem problem)
    {
        Traffic traffic = problem.Traffic;
        List<Overload> overloaded = [.. ShortOfSubcarriers(problem)];
        foreach (Aggregator each in problem.Aggregators.Where(each => !each.Bids))
        {
            if (Feasibility.OfFixedLink(traffic, each) is { } reason)
            {
                overloaded.Add(new Overload(each, each.PinnedSubcarriers ?? 0, reason));
            }
        }

        HashSet<string> leftOut = [.. overloaded.Select(each => each.Aggregator.Id)];
        Aggregator[] kept = [.. problem.Aggregators.Where(each => !leftOut.Contains(each.Id))];
        UplinkProblem feasible = problem with
        {
            Aggregators = kept,
            DirectPerS = WithWhatGetsThrough(problem, overloaded),

            // Counts that are pinned stand even if the operator has since taken subcarriers away.
            Subcarriers = Math.Max(
                problem.Subcarriers - overloaded.Sum(each => each.Subcarriers), kept.Sum(each => each.PinnedSubcarriers ?? 0)),
        };
        string? serverOverload = Feasibility.OfServer(feasible);
        double serverBps =
            serverOverload is null ? problem.ServerBps : BoundlessSpeedUp * traffic.OfferedBps(feasible.TotalsPerS());
        return new Triage(feasible with { ServerBps = serverBps }, [.. overloaded], serverOverload);
    }

    // Max-min fair: each may have an equal share, and what the modest leave of theirs goes to the rest. So none is starved, and
    // one that floods cannot take another's share.
    private static IEnumerable<Overload> ShortOfSubcarriers(UplinkProblem problem)
    {
        int left = Math.Max(0, problem.Subcarriers - problem.Aggregators.Sum(each => each.PinnedSubcarriers ?? 0));
        double NeedOf(Aggregator each) => each.LeastSubcarriers(problem.Traffic);
        Aggregator[] byNeed = [.. problem.Aggregators.Where(each => each.Bids).OrderBy(NeedOf)];
        if (byNeed.Sum(NeedOf) <= left)
        {
            yield break;
        }

        foreach ((int index, Aggregator each) in byNeed.Index())
        {
            double equalShare = Math.Ceiling((double)left / (byNeed.Length - index));
            double comfortable = Math.Ceiling(problem.Traffic.OfferedBps(each.ArrivalsPerS) / each.RateAt(1) / ComfortableLoad);
            int count = (int)Math.Min(equalShare, Math.Max(NeedOf(each), comfortable));
            left -= count;
            if (count < NeedOf(each))
            {
                string shortfall = $"Aggregator {each.Id} is overloaded: it needs {NeedOf(each)} subcarriers";
                yield return new Overload(each, count, $"{shortfall}, and {count} can be spared.");
            }
        }
    }

    private static double[] WithWhatGetsThrough(UplinkProblem problem, List<Overload> overloaded)
    {
        double[] arrivalsPerS = [.. problem.DirectPerS];
        foreach (Overload overload in overloaded)
        {
            double rateBps = overload.Aggregator.RateAt(overload.Subcarriers);
            var node =
                new PriorityNode(problem.Traffic, overload.Aggregator.ArrivalsPerS, rateBps, IsPreemptive: false);
            TensorPrimitives.Add<double>(arrivalsPerS, node.ServedPerS(problem.Traffic.ByUrgency()), arrivalsPerS);
        }

        return arrivalsPerS;
    }
}
