using System.Globalization;
using IoTRan.Cli.Results;
using IoTRan.Studies;

namespace IoTRan.Cli.Studies;

/// <summary>A study's points: all of them for a file, and a few of each chart for the screen.</summary>
internal static class StudyTable
{
    private const int MostColumns = 5;

    public static FigureTable Of(Point[] points) => new(
        ["plot", "series", "x_label", "x", "y_label", "mean", "deviation", "least", "most", "runs", "low95", "high95"],
        points.Select(point => new object?[]
        {
            point.Place.Chart.Name, point.Place.Series, point.Place.Chart.XLabel, XOf(point), point.Place.Chart.YLabel,
            point.Mean, point.Deviation, point.Least, point.Most, point.Runs,
            point.Mean - point.Margin95, point.Mean + point.Margin95,
        }));

    public static IEnumerable<string> Summary(Point[] points) => points.GroupBy(point => point.Place.Chart)
        .SelectMany(IEnumerable<string> (chart) =>
            ["", $"{chart.Key.Title}. {chart.Key.YLabel}:", .. Rows(chart.Key, [.. chart])]);

    private static object XOf(Point point) => point.Place.Category ?? (object)point.Place.X!;

    private static IEnumerable<string> Rows(Chart chart, Point[] points)
    {
        if (points[0].Place.Category is not null)
        {
            return Pivot(chart.XLabel, points, point => point.Place.Category!, point => point.Place.Series);
        }

        double?[] all = [.. points.Select(point => point.Place.X).Distinct().Order()];
        double?[] shown = [.. Enumerable.Range(0, MostColumns).Select(step => all[step * (all.Length - 1) / (MostColumns - 1)])];
        Point[] few = [.. points.Where(point => shown.Contains(point.Place.X)).OrderBy(point => point.Place.X)];
        return Pivot(chart.XLabel, few, point => point.Place.Series, point => $"{point.Place.X:G6}");
    }

    private static IEnumerable<string> Pivot(
        string corner, Point[] points, Func<Point, string> rowOf, Func<Point, string> columnOf)
    {
        string[] columns = [.. points.Select(columnOf).Distinct()];
        string[] Cells(IGrouping<string, Point> row) =>
            [row.Key, .. columns.Select(column => Cell(row.FirstOrDefault(point => columnOf(point) == column)))];

        return Summaries.Columns([corner, .. columns], points.GroupBy(rowOf).Select(Cells));
    }

    public static string Cell(Point? point) => point switch
    {
        null => "-",
        { Varies: true } when (point.ShowsInterval ? point.Margin95 : point.Deviation) is { } spread =>
            $"{Rounded(point.Mean, digits: 4)} +-{Rounded(spread, digits: 2)}",
        _ => Rounded(point.Mean, digits: 4),
    };

    private static string Rounded(double value, int digits) =>
        value.ToString(Math.Abs(value) >= Math.Pow(10, digits) - 1 ? "F0" : $"g{digits}", CultureInfo.InvariantCulture);
}
