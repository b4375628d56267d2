using IoTRan.Api.V1;
using IoTRan.Cli.Maps;
using IoTRan.Control.LoRaWan;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using Canvas = ScottPlot.Plot;

namespace IoTRan.Cli.Health;

/// <summary>A drawn plot, and what it shows.</summary>
internal sealed record HealthPlot(string Title, byte[] Png);

/// <summary>Draws a health report's plots. One that has nothing to show is left out.</summary>
internal static class HealthPlots
{
    public const int WidthPixels = 560;
    public const int HeightPixels = 320;

    // For screens with small pixels.
    private const int Sharpness = 2;
    private const int MostDots = 20_000;
    private const int MostBars = 14;
    private const int LongestLabel = 20;

    // Okabe and Ito's, as in the console.
    private static readonly Color Blue = Color.FromHex("#0072b2");
    private static readonly Color Red = Color.FromHex("#d55e00");
    private static readonly Color Green = Color.FromHex("#009e73");
    private static readonly Color Grey = Color.FromHex("#55616f");

    public static IEnumerable<HealthPlot> Of(LorawanHealth health)
    {
        DeviceHealth[] withMargin = [.. health.Devices.Where(device => device.MarginDb is not null)];
        DeviceHealth[] withDutyCycle = [.. health.Devices.Where(device => device.HasDutyCycle)];
        SpreadingFactorHealth[] rates = [.. health.SpreadingFactors.Where(rate => rate.HasSpreadingFactor)];
        return
        [
            .. Draw(health.Timeline.Count > 1, "Frames received and lost", plot => Timeline(plot, health)),
            .. Draw(rates.Length > 0, "Delivery by spreading factor", plot => Shares(
                plot, "frames received (%)", [.. rates.Select(rate => ($"SF{rate.SpreadingFactor}", rate.Delivery))])),
            .. Draw(health.Gateways.Count > 0, "What each gateway heard of its devices' frames", plot => Shares(
                plot, "frames heard (%)",
                [.. health.Gateways.Take(MostBars).Select(each => (each.Id, each.Delivery))])),
            .. Draw(withMargin.Length > 0, "Each device's delivery and margin", plot => Devices(plot, withMargin)),
            .. Draw(withDutyCycle.Length > 0, "The highest duty cycles", plot => DutyCycles(plot, withDutyCycle)),
        ];
    }

    public static IEnumerable<HealthPlot> Of(HealthComparison comparison)
    {
        FigureChange[] groups =
        [
            comparison.Delivery! with { Subject = "all" },
            .. comparison.SpreadingFactors.Select(each => each with { Subject = $"SF{each.Subject}" }),
        ];
        return
        [
            .. Draw(true, "Change of delivery", plot => Changes(plot, groups)),
            .. Draw(
                true, "Change of delivery by device", plot => Changes(plot, [.. comparison.Devices.Take(MostBars)])),
        ];
    }

    private static HealthPlot[] Draw(bool hasData, string title, Action<Canvas> draw)
    {
        if (!hasData)
        {
            return [];
        }

        BundledFont.MakeDefault();
        using var plot = new Canvas { ScaleFactor = Sharpness };
        draw(plot);
        return [new(title, plot.GetImageBytes(Sharpness * WidthPixels, Sharpness * HeightPixels, ImageFormat.Png))];
    }

    private static void Timeline(Canvas plot, LorawanHealth health)
    {
        double stepDays = TimeSpan.FromMilliseconds((long)health.StepMs).TotalDays;
        Bar BarOf(DeliveryStep step, ulong from, ulong to, Color colour) => new()
        {
            Position = DateTime.UnixEpoch.AddMilliseconds(step.StartUnixMs).ToOADate() + (stepDays / 2),
            Size = stepDays,
            ValueBase = from,
            Value = to,
            FillColor = colour,
            LineWidth = 0,
        };

        Bar[] received = [.. health.Timeline.Select(step => BarOf(step, 0, step.FramesReceived, Blue))];
        Bar[] lost = [.. health.Timeline.Select(step => BarOf(step, step.FramesReceived, step.FramesExpected, Red))];
        plot.Add.Bars(received).LegendText = "received";
        plot.Add.Bars(lost).LegendText = "lost";
        var ticks = (DateTimeAutomatic)plot.Axes.DateTimeTicksBottom().TickGenerator;
        ticks.LabelFormatter = time => $"{time:MM-dd}\n{time:HH:mm}";
        plot.Axes.Left.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Axes.Margins(0.02, 0.02, bottom: 0, top: 0.3);
        plot.ShowLegend(Alignment.UpperRight, Orientation.Horizontal);
        Label(plot, "time (UTC)", $"frames in {HealthWords.Duration(health.StepMs)}");
    }

    private static void Shares(Canvas plot, string label, (string Name, Estimate Share)[] rows)
    {
        foreach ((int row, (_, Estimate share)) in rows.Index())
        {
            AddBar(plot, row, 100 * share.Value, Blue);
            AddInterval(plot, row, share, Colors.Black);
        }

        NameRows(plot, [.. rows.Select(row => row.Name)], label);
        plot.Axes.SetLimitsX(0, 103);
    }

    private static void Devices(Canvas plot, DeviceHealth[] devices)
    {
        IEnumerable<DeviceHealth> drawn = devices.Where((_, place) => place % (1 + (devices.Length / MostDots)) == 0);
        ILookup<bool, DeviceHealth> byFinding = drawn.ToLookup(each => each.Findings.Count > 0);
        foreach (IGrouping<bool, DeviceHealth> group in byFinding.OrderBy(each => each.Key))
        {
            Coordinates[] places =
                [.. group.Select(each => new Coordinates(each.MarginDb.Value, 100 * each.Delivery.Value))];
            Scatter dots = plot.Add.ScatterPoints(places, (group.Key ? Red : Blue).WithAlpha(0.7));
            (dots.MarkerSize, dots.MarkerLineWidth) = (devices.Length > 500 ? 3 : 8, 0);
            dots.MarkerShape = group.Key ? MarkerShape.FilledDiamond : MarkerShape.FilledCircle;
            dots.LegendText = group.Key ? "to look at" : "others";
        }

        IEnumerable<double> marginsDb = devices.Select(each => each.MarginDb.Value);
        plot.Axes.SetLimits(Math.Min(0, marginsDb.Min()) - 1, Math.Max(20, marginsDb.Max()) + 1, 0, 105);
        plot.ShowLegend(Alignment.LowerRight);
        Label(plot, "mean SNR margin (dB)", "frames received (%)");
    }

    private static void DutyCycles(Canvas plot, DeviceHealth[] devices)
    {
        static double Use(DeviceHealth device) =>
            device.DutyCycleWithLost / (device.HasDutyCycleLimit ? device.DutyCycleLimit : 1);

        DeviceHealth[] highest = [.. devices.OrderByDescending(Use).Take(MostBars)];
        foreach ((int row, DeviceHealth device) in highest.Index())
        {
            AddBar(plot, row, 100 * device.DutyCycleWithLost, Use(device) > 1 ? Red : Blue);
            if (device.HasDutyCycleLimit)
            {
                LinePlot limit =
                    plot.Add.Line(100 * device.DutyCycleLimit, -row - 0.5, 100 * device.DutyCycleLimit, -row + 0.5);
                (limit.Color, limit.LineWidth, limit.LegendText) = (Colors.Black, 2, row == 0 ? "limit" : "");
            }
        }

        NameRows(plot, [.. highest.Select(device => device.Id)], "time on the air in its busiest hour (%)");
        plot.Axes.SetLimitsX(0, 130 * highest.Max(device => Math.Max(device.DutyCycleWithLost, device.DutyCycleLimit)));
    }

    private static void Changes(Canvas plot, FigureChange[] changes)
    {
        plot.Add.VerticalLine(0, width: 1, Grey);
        foreach ((int row, FigureChange change) in changes.Index())
        {
            Color colour = change.Trend switch { Trend.Higher => Green, Trend.Lower => Red, _ => Grey };
            AddInterval(plot, row, change.Change, colour);
            plot.Add.Marker(100 * change.Change.Value, -row, MarkerShape.FilledCircle, size: 8, colour);
        }

        NameRows(plot, [.. changes.Select(change => change.Subject)], "after less before (percentage points)");
        double reach = 110 * changes.Max(each => Math.Max(-each.Change.Low, each.Change.High));
        plot.Axes.SetLimitsX(-reach, reach);
    }

    private static void AddBar(Canvas plot, int row, double value, Color colour) => plot.Add.Bar(new Bar
    {
        Position = -row,
        Value = value,
        Size = 0.7,
        FillColor = colour.WithAlpha(0.8),
        LineWidth = 0,
        Orientation = Orientation.Horizontal,
    });

    private static void AddInterval(Canvas plot, int row, Estimate share, Color colour)
    {
        LinePlot line = plot.Add.Line(100 * share.Low, -row, 100 * share.High, -row);
        (line.Color, line.LineWidth) = (colour, 2);
    }

    // The first is at the top. A few rows keep the height that they would have among more.
    private static void NameRows(Canvas plot, string[] names, string label)
    {
        string[] shown =
            Array.ConvertAll(names, name => name.Length > LongestLabel ? $"...{name[^(LongestLabel - 3)..]}" : name);
        plot.Axes.Left.TickGenerator = new NumericManual([.. names.Select((_, row) => (double)-row)], shown);
        plot.Grid.YAxisStyle.IsVisible = false;
        plot.Axes.SetLimitsY(0.4 - Math.Max(names.Length, 4), 0.6);
        Label(plot, label, "");
    }

    private static void Label(Canvas plot, string across, string up)
    {
        plot.XLabel(across, size: 13);
        plot.YLabel(up, size: 13);
    }
}
