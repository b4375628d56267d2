namespace IoTRan.Uplink.Model;

/// <summary>Says why no plan can keep the queues finite, and what would be enough.</summary>
public static class Feasibility
{
    /// <summary>A load nearer to 1 than this may well be 1, with rounding.</summary>
    public const double MostLoad = 1 - 1e-12;

    public static IEnumerable<string> Faults(UplinkProblem problem)
    {
        IEnumerable<string?> faults =
        [
            .. problem.Aggregators.Where(each => !each.Bids).Select(each => OfFixedLink(problem.Traffic, each)),
            OfSubcarriers(problem),
            OfServer(problem),
        ];
        return faults.OfType<string>();
    }

    public static string? OfServer(UplinkProblem problem) =>
        Overload("The server", problem.Traffic.OfferedBps(problem.TotalsPerS()), problem.ServerBps);

    public static string? OfFixedLink(Traffic traffic, Aggregator aggregator) => aggregator.PinnedSubcarriers is { } count
        ? OfCount(traffic, aggregator, count)
        : Overload($"Aggregator {aggregator.Id}", traffic.OfferedBps(aggregator.ArrivalsPerS), aggregator.RateBps!.Value);

    public static string? OfCount(Traffic traffic, Aggregator aggregator, int count) =>
        aggregator.LeastSubcarriers(traffic) is var least && least > count
            ? $"Aggregator {aggregator.Id} is overloaded: it needs at least {least} subcarriers, and has {count}."
            : null;

    private static string? OfSubcarriers(UplinkProblem problem)
    {
        const int MostNamed = 10;
        (string Id, long Least)[] needs =
            [.. problem.Aggregators.Where(each => each.Bids).Select(each => (each.Id, each.LeastSubcarriers(problem.Traffic)))];
        double total = needs.Sum(need => (double)need.Least);
        IEnumerable<string> named = needs.OrderByDescending(need => need.Least).Select(need => $"{need.Id} {need.Least}");
        return total <= problem.Subcarriers
            ? null
            : $"{problem.Subcarriers} subcarriers are too few. At least {total} are needed: "
                + $"{string.Join(", ", named.Take(MostNamed))}{(needs.Length > MostNamed ? ", and so on" : "")}.";
    }

    private static string? Overload(string node, double offeredBps, double rateBps) => offeredBps < rateBps * MostLoad
        ? null
        : $"{node} is overloaded: its rate_bps is {rateBps:G10}, and must be above the {offeredBps:G10} bit/s offered.";
}
