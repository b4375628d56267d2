using IoTRan.Radio;
using IoTRan.Spectrum.Maps;
using ScottPlot;
using ScottPlot.Plottables;

namespace IoTRan.Cli.Maps;

/// <summary>Draws a map to scale, in a colour scale that reads the same with any colour vision and in grey.</summary>
internal static class MapImage
{
    private const int LongerSidePixels = 720;
    private const int LeastSidePixels = 240;
    private const double LeastSpanDb = 1;
    private const int ManySensors = 300;

    private static readonly PixelPadding Margins = new(left: 105, right: 125, bottom: 65, top: 55);

    public static byte[] Png(SensedMap sensed) => Png(
        sensed.Map,
        [.. sensed.Sensors.Select(sensor => sensor.Site)],
        $"Channel {sensed.Channel}: {Words.Count(sensed.Sensors.Count, "sensor")} (dots)",
        "Level (dBm)");

    public static byte[] Png(RadioMap map, IReadOnlyList<Site> sensors, string title, string valueLabel)
    {
        MapBounds bounds = map.Bounds;
        BundledFont.MakeDefault();
        using var plot = new ScottPlot.Plot();
        plot.Add.ColorBar(AddLevels(plot, map)).Label = valueLabel;
        AddSensors(plot, bounds, sensors);
        plot.Title(title);
        plot.XLabel(bounds.InDegrees ? "Longitude (degrees)" : "x (m)");
        plot.YLabel(bounds.InDegrees ? "Latitude (degrees)" : "y (m)");
        plot.HideGrid();
        plot.Axes.SetLimits(bounds.West, bounds.East, bounds.South, bounds.North);
        plot.Layout.Fixed(Margins);

        double width = (bounds.East - bounds.West) / bounds.XPerY;
        double height = bounds.North - bounds.South;
        int Pixels(double side) => Math.Max(LeastSidePixels, (int)(LongerSidePixels * side / Math.Max(width, height)));
        return plot.GetImageBytes(
            Pixels(width) + (int)Margins.Horizontal, Pixels(height) + (int)Margins.Vertical, ImageFormat.Png);
    }

    private static Heatmap AddLevels(ScottPlot.Plot plot, RadioMap map)
    {
        // An image's first row is its northern one.
        var levelsDbm = new double[map.Rows, map.Columns];
        for (int cell = 0; cell < map.LevelsDbm.Length; cell++)
        {
            levelsDbm[map.Rows - 1 - (cell / map.Columns), cell % map.Columns] = map.LevelsDbm[cell];
        }

        Heatmap heatmap = plot.Add.Heatmap(levelsDbm);
        heatmap.Colormap = new ScottPlot.Colormaps.Viridis();
        heatmap.Rectangle = new CoordinateRect(map.Bounds.West, map.Bounds.East, map.Bounds.South, map.Bounds.North);
        double leastDbm = map.LevelsDbm.Min();
        heatmap.ManualRange = new ScottPlot.Range(leastDbm, Math.Max(map.LevelsDbm.Max(), leastDbm + LeastSpanDb));
        return heatmap;
    }

    private static void AddSensors(ScottPlot.Plot plot, MapBounds bounds, IReadOnlyList<Site> sensors)
    {
        Coordinates[] places = [.. sensors.Select(sensor => new Coordinates(bounds.XOf(sensor), sensor.Y))];
        Scatter dots = plot.Add.ScatterPoints(places, Colors.White);
        dots.MarkerSize = places.Length > ManySensors ? 4 : 7;
        dots.MarkerStyle.OutlineColor = Colors.Black;
        dots.MarkerStyle.OutlineWidth = 1;
    }
}
