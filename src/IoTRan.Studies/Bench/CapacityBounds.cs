using IoTRan.Studies.Joined;

namespace IoTRan.Studies.Bench;

/// <summary>Keeps a capacity that lies between two of the loads apart from one that the loads only bound.</summary>
public static class CapacityBounds
{
    public static Chart Between => LoadSweep.CapacityChart;

    /// <summary>The last load was still carried.</summary>
    public static Chart AtLeast { get; } = Between with { Name = "capacity-at-least" };

    /// <summary>No load was.</summary>
    public static Chart Below { get; } = Between with { Name = "capacity-below" };

    public static bool IsCapacity(Chart chart) => chart == Between || chart == AtLeast || chart == Below;

    /// <summary>
    /// Each way's mean over the seeds. One seed's bound makes the mean a bound, which has no interval. Bounds from both
    /// sides say nothing, so such a way is left out.
    /// </summary>
    public static IEnumerable<Point> Summarise(IEnumerable<Measurement> measured)
    {
        foreach (var way in measured.Where(each => IsCapacity(each.Place.Chart)).GroupBy(each => each.Place.Category!))
        {
            Chart[] bounds = [.. way.Select(each => each.Place.Chart).Distinct().Except([Between])];
            if (bounds.Length < 2)
            {
                Chart chart = bounds.SingleOrDefault(Between);
                Point mean = Point.Summarise(way.Select(each => chart.At(way.Key, each.Value))).Single();
                yield return chart == Between ? mean : mean with { Deviation = null };
            }
        }
    }

    internal static Measurement Of(string way, Capacity capacity, double leastLoad) => capacity switch
    {
        { IsPassed: true } => Between.At(way, capacity.Load),
        { Load: > 0 } => AtLeast.At(way, capacity.Load),
        _ => Below.At(way, leastLoad),
    };
}
