using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IoTRan.Studies;

/// <summary>What all runs measured at one place.</summary>
/// <param name="Place">In its chart.</param>
/// <param name="Mean">Over the runs.</param>
/// <param name="Deviation">The sample standard deviation, which takes two runs.</param>
/// <param name="Least">Of any run.</param>
/// <param name="Most">Likewise.</param>
/// <param name="Runs">How many had a value here.</param>
public sealed record Point(Place Place, double Mean, double? Deviation, double Least, double Most, int Runs)
{
    /// <inheritdoc cref="Study.ShowsIntervals"/>
    public bool ShowsInterval { get; init; }

    /// <summary>Half the width of the mean's 95% confidence interval, by Student's t. It takes two runs.</summary>
    public double? Margin95 => Runs > 1 ? StudentT.InvCDF(0, 1, Runs - 1, 0.975) * Deviation / Math.Sqrt(Runs) : null;

    /// <summary>
    /// That interval, or else one deviation either side of the mean but no further than any run went.
    /// </summary>
    public (double Low, double High) Spread => ShowsInterval
        ? (Mean - (Margin95 ?? 0), Mean + (Margin95 ?? 0))
        : (Math.Max(Least, Mean - (Deviation ?? 0)), Math.Min(Most, Mean + (Deviation ?? 0)));

    /// <summary>False if the runs differ by rounding errors at most.</summary>
    public bool Varies => Deviation > 1e-12 * Math.Abs(Mean);

    /// <summary>By chart and series, in the order in which they were first measured.</summary>
    public static Point[] Summarise(IEnumerable<Measurement> measurements) =>
    [
        .. measurements.Where(each => each.Value is { } value && double.IsFinite(value))
            .GroupBy(each => each.Place, each => each.Value!.Value)
            .Select(values => Of(values.Key, new RunningStatistics(values)))
            .GroupBy(point => point.Place.Chart)
            .SelectMany(chart => chart.GroupBy(point => point.Place.Series))
            .SelectMany(series => series.OrderBy(point => point.Place.X)),
    ];

    private static Point Of(Place place, RunningStatistics values) =>
        new(place, values.Mean, values.Count > 1 ? values.StandardDeviation : null, values.Minimum, values.Maximum,
            (int)values.Count);
}
