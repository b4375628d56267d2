using System.Text.Json.Nodes;
using IoTRan.Cli.Studies;
using IoTRan.Studies;
using IoTRan.Studies.Bench;

namespace IoTRan.Cli.Bench;

/// <summary>Shows each way's capacity so that a bound cannot be taken for more.</summary>
/// <param name="ways">Their names.</param>
/// <param name="means">Of those ways whose capacity can be told at all.</param>
internal sealed class CapacityReport(string[] ways, Point[] means)
{
    /// <summary>The bounds stand among the others, but in another colour and with a label.</summary>
    public IEnumerable<Point> Bars => means.Select(mean => mean with
    {
        Place = mean.Place with
        {
            Chart = CapacityBounds.Between,
            Series = BoundOf(mean) ?? "interpolated",
            Category = mean.Place.Category + (BoundOf(mean) is { } bound ? $"\n({bound} this)" : ""),
        },
    });

    public JsonObject ToJson() => ways.ToJsonObject(way => way, way =>
    {
        Point? mean = MeanOf(way);
        double? MeanIf(Chart chart) => mean?.Place.Chart == chart ? mean.Mean : null;
        return new JsonObject
        {
            ["mean"] = MeanIf(CapacityBounds.Between),
            ["low95"] = mean?.Mean - mean?.Margin95,
            ["high95"] = mean?.Mean + mean?.Margin95,
            ["at_least"] = MeanIf(CapacityBounds.AtLeast),
            ["below"] = MeanIf(CapacityBounds.Below),
        };
    });

    public IEnumerable<string> Summary() =>
    [
        "",
        $"{CapacityBounds.Between.Title}. {CapacityBounds.Between.YLabel}:",
        .. Summaries.Columns(["Way", ""], ways.Select(string[] (way) => [way, Describe(MeanOf(way))])),
    ];

    private static string? BoundOf(Point mean) => mean.Place.Chart switch
    {
        var chart when chart == CapacityBounds.AtLeast => "at least",
        var chart when chart == CapacityBounds.Below => "below",
        _ => null,
    };

    private static string Describe(Point? mean) => mean?.Place.Chart switch
    {
        null => "unknown: some seeds carried the last load, and some none. Add loads at both ends",
        var chart when chart == CapacityBounds.AtLeast =>
            $"at least {StudyTable.Cell(mean)}: a seed still carried the last load. Add a higher one",
        var chart when chart == CapacityBounds.Below =>
            $"below {StudyTable.Cell(mean)}: a seed carried no load. Add a lower one, or more --seconds",
        _ => StudyTable.Cell(mean),
    };

    private Point? MeanOf(string way) => Array.Find(means, mean => mean.Place.Category == way);
}
