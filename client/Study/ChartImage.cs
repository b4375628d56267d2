using IoTRan.Cli.Maps;
using IoTRan.Radio;
using IoTRan.Studies;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace IoTRan.Cli.Studies;

/// <summary>Draws a chart. Lines differ in marker and dash as well as colour, so those that coincide can be told apart.</summary>
internal static class ChartImage
{
    private const int WidthPixels = 900;
    private const int HeightPixels = 520;
    private const int PixelsPerBar = 16;
    private const int MostMarkers = 25;
    private const double CategoryHeight = 0.8;

    private static readonly ScottPlot.Palettes.Category10 Palette = new();
    private static readonly LinePattern[] Dashes = [LinePattern.Solid, LinePattern.Dashed, LinePattern.Dotted];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.OpenCircle, MarkerShape.Eks, MarkerShape.OpenSquare, MarkerShape.Cross, MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond, MarkerShape.OpenTriangleDown,
    ];

    public static byte[] Png(Chart chart, Point[] points)
    {
        BundledFont.MakeDefault();
        using var plot = new ScottPlot.Plot();
        Point[][] series = [.. points.GroupBy(point => point.Place.Series, (_, each) => each.ToArray())];
        bool hasBars = points[0].Place.Category is not null;
        if (hasBars)
        {
            DrawBars(plot, chart, series);
        }
        else
        {
            DrawLines(plot, chart, series);
        }

        plot.Title($"{chart.Title}\n{SpreadNote(points)}", size: 15);
        if (series[0][0].Place.Series != "")
        {
            plot.ShowLegend(Edge.Right);
        }

        int height = hasBars ? Math.Max(HeightPixels, PixelsPerBar * points.Length) : HeightPixels;
        return plot.GetImageBytes(WidthPixels, height, ImageFormat.Png);
    }

    private static string SpreadNote(Point[] points) => points.Any(point => point.Varies)
        ? $"Means of {points.Max(point => point.Runs)} runs, with their "
            + (points[0].ShowsInterval ? "95% confidence interval" : "standard deviation")
        : Words.Count(points.Max(point => point.Runs), "run")
            + (points.All(point => point is { Runs: > 1, Deviation: null }) ? "" : ", with no spread");

    private static void DrawLines(ScottPlot.Plot plot, Chart chart, Point[][] series)
    {
        (Scale across, Scale up) = (new Scale(chart.IsLogX ? double.Epsilon : null), new Scale(chart.LogFloor));
        foreach ((int index, Point[] points) in series.Index())
        {
            Color colour = Palette.GetColor(index);
            double[] xs = Array.ConvertAll(points, point => across.Position(point.Place.X!.Value));
            double[] ys = Array.ConvertAll(points, point => up.Position(point.Mean));
            double[] lows = Array.ConvertAll(points, point => up.Position(point.Spread.Low));
            double[] highs = Array.ConvertAll(points, point => up.Position(point.Spread.High));
            if (points.Length > MostMarkers)
            {
                FillY band = plot.Add.FillY(xs, lows, highs);
                (band.FillColor, band.LineWidth) = (colour.WithAlpha(0.15), 0);
            }
            else
            {
                double[] above = [.. highs.Zip(ys, (high, y) => high - y)];
                double[] below = [.. lows.Zip(ys, (low, y) => y - low)];
                plot.Add.Plottable(new ErrorBar(xs, ys, null, null, above, below) { Color = colour.WithAlpha(0.6) });
            }

            Scatter line = plot.Add.Scatter(xs, ys, colour);
            line.LegendText = points[0].Place.Series;
            (line.LineWidth, line.LinePattern) = (2, Dashes[index % Dashes.Length]);
            (line.MarkerShape, line.MarkerSize) = (Markers[index % Markers.Length], points.Length > MostMarkers ? 0 : 9);
        }

        bool countsWholes = series.All(points => points.All(point => double.IsInteger(point.Place.X!.Value)));
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = countsWholes };
        plot.XLabel(chart.XLabel);
        plot.YLabel(chart.YLabel);
        plot.Axes.AutoScale();
        across.Label(plot.Axes.Bottom);
        up.Label(plot.Axes.Left);
    }

    // They lie on their side, which leaves room for long names. The first category is at the top.
    private static void DrawBars(ScottPlot.Plot plot, Chart chart, Point[][] series)
    {
        var scale = new Scale(chart.LogFloor);
        string[] categories = [.. series.SelectMany(points => points, (_, point) => point.Place.Category!).Distinct()];
        double thickness = CategoryHeight / series.Length;
        foreach ((int index, Point[] points) in series.Index())
        {
            Color colour = Palette.GetColor(index);
            double RowOf(Point point) =>
                (CategoryHeight / 2) - ((index + 0.5) * thickness) - Array.IndexOf(categories, point.Place.Category);

            Bar BarOf(Point point) => new()
            {
                Position = RowOf(point),
                Value = scale.Position(point.Mean),
                ValueBase = scale.Position(0),
                Size = thickness,
                FillColor = colour,
                LineWidth = 0,
                Orientation = Orientation.Horizontal,
            };

            plot.Add.Bars(Array.ConvertAll(points, BarOf)).LegendText = points[0].Place.Series;
            foreach (Point point in points)
            {
                (double low, double high) = point.Spread;
                plot.Add.Line(scale.Position(low), RowOf(point), scale.Position(high), RowOf(point)).Color = Colors.Black;

                // A bar of no length would otherwise look like a missing one.
                plot.Add.Marker(scale.Position(point.Mean), RowOf(point), MarkerShape.FilledCircle, size: 6, colour.Darken(0.2));
            }
        }

        plot.Axes.Left.TickGenerator = new NumericManual([.. categories.Select((_, row) => (double)-row)], categories);
        plot.Grid.YAxisStyle.IsVisible = false;
        plot.XLabel(chart.YLabel);
        plot.YLabel(chart.XLabel);
        plot.Axes.AutoScale();
        scale.Label(plot.Axes.Bottom);
    }
}
