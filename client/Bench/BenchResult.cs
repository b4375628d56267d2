using IoTRan.Cli.Results;
using IoTRan.Studies;
using IoTRan.Studies.Bench;

namespace IoTRan.Cli.Bench;

/// <summary>What the seeds measured, as tidy tables.</summary>
/// <param name="runs">In the order of their seeds.</param>
/// <param name="onlyLoad">That of all figures, if there is just one and the world has a load.</param>
internal sealed class BenchResult((int Seed, Measurement[] Measured)[] runs, double? onlyLoad)
{
    /// <summary>The means, but for the capacities.</summary>
    public Point[] Figures { get; } = WithIntervals(Point.Summarise(
        runs.SelectMany(run => run.Measured).Where(each => !CapacityBounds.IsCapacity(each.Place.Chart))));

    public Point[] Capacities { get; } = WithIntervals(CapacityBounds.Summarise(runs.SelectMany(run => run.Measured)));

    public FigureTable Runs => new(
        ["seed", "way", "load", "figure", "value"],
        from run in runs
        from each in run.Measured
        where each.Value is { } value && double.IsFinite(value)
        select new object?[] { run.Seed, WayOf(each.Place), LoadOf(each.Place), each.Place.Chart.Name, each.Value });

    public FigureTable Means => new(
        ["way", "load", "figure", "mean", "low95", "high95", "deviation", "seeds", "meaning"],
        Capacities.Concat(Figures).Select(point => new object?[]
        {
            WayOf(point.Place), LoadOf(point.Place), point.Place.Chart.Name, point.Mean,
            point.Mean - point.Margin95, point.Mean + point.Margin95, point.Deviation, point.Runs,
            $"{point.Place.Chart.Title}. {point.Place.Chart.YLabel}",
        }));

    private static Point[] WithIntervals(IEnumerable<Point> points) =>
        [.. points.Select(point => point with { ShowsInterval = true })];

    private static string WayOf(Place place) => place.Category ?? place.Series;

    private double? LoadOf(Place place) => CapacityBounds.IsCapacity(place.Chart) ? null : place.X ?? onlyLoad;
}
