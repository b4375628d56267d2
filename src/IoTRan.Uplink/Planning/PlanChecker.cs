using IoTRan.Radio;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Planning;

/// <summary>Judges a plan from the problem's own rates, and trusts none of the replies that it was made from.</summary>
public static class PlanChecker
{
    private const double Tolerance = 1e-6;

    /// <summary>The first thing that is wrong, or null.</summary>
    public static string? FaultOf(UplinkProblem problem, UplinkPlan plan)
    {
        if (Violations(problem, plan, Tolerance).FirstOrDefault() is { } violation)
        {
            return violation.Message;
        }

        double utility = problem.ToObjective().LogUtility(LatenciesS(problem, plan));
        return Math.Abs(utility - plan.LogUtility) <= Tolerance * (1 + Math.Abs(utility))
            ? null
            : $"its log utility is {utility}, not {plan.LogUtility}";
    }

    /// <summary>Of the orders and the subcarriers. A node's shares may miss a sum of 1 by the tolerance.</summary>
    public static IEnumerable<Violation> Violations(UplinkProblem problem, UplinkPlan plan, double shareTolerance)
    {
        Dictionary<OrderShare[], (string Kind, string Fault)[]> judged = [];
        IEnumerable<Violation> OfMix(OrderShare[] mix, string id, string node)
        {
            if (!judged.TryGetValue(mix, out (string Kind, string Fault)[]? faults))
            {
                judged[mix] = faults = [.. FaultsOf(mix, problem.Traffic.Classes, shareTolerance).Distinct()];
            }

            return faults.Select(each => new Violation(each.Kind, id, $"{node} {each.Fault}"));
        }

        return OfMix(plan.Server, UplinkOutcome.ServerId, "the server")
            .Concat(problem.Aggregators.SelectMany((each, node) => OfMix(plan.Aggregators[node], each.Id, Named(each))))
            .Concat(OfSubcarriers(problem, plan.Subcarriers));
    }

    public static double[] LatenciesS(UplinkProblem problem, UplinkPlan plan) =>
        problem.LatenciesS(plan.Server, node => (plan.Subcarriers[node], plan.Aggregators[node]));

    private static string Named(Aggregator aggregator) => $"aggregator \"{aggregator.Id}\"";

    private static IEnumerable<(string Kind, string Fault)> FaultsOf(OrderShare[] mix, TrafficClass[] classes, double tolerance)
    {
        double sum = mix.Sum(part => part.Share);
        if (!(Math.Abs(sum - 1) < tolerance))
        {
            yield return ("shares", mix.Length == 0 ? "has no order" : $"has shares that sum to {sum:G7}, not 1");
        }

        foreach (OrderShare part in mix)
        {
            if (part.Share < 0)
            {
                yield return ("shares", $"has a share of {part.Share}, below 0");
            }

            var places = new int[classes.Length];
            foreach (int each in part.Order)
            {
                places[each]++;
            }

            if (Array.FindIndex(places, count => count != 1) is >= 0 and int odd)
            {
                string fault = places[odd] == 0 ? "omits" : "repeats";
                yield return ("order", $"has an order that {fault} class \"{classes[odd].Name}\"");
            }
        }
    }

    private static IEnumerable<Violation> OfSubcarriers(UplinkProblem problem, int[] counts)
    {
        foreach ((Aggregator each, int count, int least) in problem.Aggregators.Zip(counts, problem.LeastCounts()))
        {
            if (each.SubcarrierBps is null && count != 0)
            {
                yield return new("subcarriers", each.Id, $"{Named(each)} has a fixed rate, and cannot use subcarriers");
            }
            else if (count < least)
            {
                yield return new("overload", each.Id, $"{Named(each)} has too few subcarriers: {count}, and it needs {least}");
            }
        }

        if (counts.Sum(count => (long)count) is var total && total > problem.Subcarriers)
        {
            yield return new("subcarriers", null, $"too many subcarriers are given out: {total} of {problem.Subcarriers}");
        }
    }
}
