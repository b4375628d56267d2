using IoTRan.Cli.Maps;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;
using ScottPlot;
using SkiaSharp;

namespace IoTRan.Cli.Plan.Share;

/// <summary>One of the plans in a picture: today's, or the new one.</summary>
internal sealed record DrawnPlan(string Name, ChannelSet[] Channels, ExpectedLoss Loss, HashSet<int> Moved);

/// <summary>Draws today's plan beside the new one: a row of maps for each floor, and below them two charts.</summary>
internal static class SharePicture
{
    private const int WidthPixels = 1600;
    private const int HeadingPixels = 70;
    private const int ChartPixels = 340;

    public static byte[] Png(Survey survey, SharePlan plan)
    {
        BundledFont.MakeDefault();
        DrawnPlan[] plans = PlansOf(survey, plan);
        var colours = new ChannelColours(plans.SelectMany(each => each.Channels));
        var places = StationPlaces.Of(survey, plan);
        var frame = MapFrame.Around(places, WidthPixels / plans.Length);
        IFloorMap map = places.Floors.All(floor => floor.Stations.Count <= ChannelMap.MostStations)
            ? new ChannelMap(survey, plan.Links, places, colours)
            : new LossMap(places, plans);
        int chartsTop = HeadingPixels + (places.Floors.Length * frame.HeightPixels);

        using var surface = SKSurface.Create(new SKImageInfo(WidthPixels, chartsTop + ChartPixels));
        surface.Canvas.Clear(SKColors.White);
        DrawHeading(surface.Canvas, TitleOf(survey, plans), places.Floors is [] ? places.Note : $"{map.Key} {places.Note}");
        foreach ((int row, Floor floor) in places.Floors.Index())
        {
            foreach ((int column, DrawnPlan drawn) in plans.Index())
            {
                ScottPlot.Plot plot = frame.NewPlot();
                string name = floor.Name.Length > 0 ? $"{drawn.Name}, {floor.Name}" : drawn.Name;
                plot.Title($"{name}: {map.Draw(plot, floor, drawn)}", size: 16);
                var corner = new Pixel(column * frame.WidthPixels, HeadingPixels + (row * frame.HeightPixels));
                Place(surface.Canvas, plot, corner, frame.WidthPixels, frame.HeightPixels);
            }
        }

        const int Half = WidthPixels / 2;
        Place(surface.Canvas, ShareCharts.StationsByChannel(plans, colours), new Pixel(0, chartsTop), Half, ChartPixels);
        Place(surface.Canvas, ShareCharts.Losses(plans), new Pixel(Half, chartsTop), Half, ChartPixels);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    private static DrawnPlan[] PlansOf(Survey survey, SharePlan plan)
    {
        var planned = new DrawnPlan("Plan", plan.Channels, plan.Loss, [.. plan.Moves.Select(move => move.Station)]);
        return plan.CurrentLoss is { } loss
            ? [new DrawnPlan("Today", Array.ConvertAll(survey.Stations, station => station.Using), loss, Moved: []), planned]
            : [planned];
    }

    private static string TitleOf(Survey survey, DrawnPlan[] plans)
    {
        string losses = string.Join(" today, ", plans.Select(plan => ShareSummary.Percent(plan.Loss.Total)));
        string moves = plans is [_, var planned] ? $" after {Words.Count(planned.Moved.Count, "move")}" : "";
        return $"{survey.Plan.Standard}, {Words.Count(survey.Stations.Length, "station")}: expected loss {losses}{moves}";
    }

    private static void DrawHeading(SKCanvas canvas, string title, string key)
    {
        using Paint paint = Paint.NewDisposablePaint();
        var label = new LabelStyle { FontSize = 22, Alignment = Alignment.UpperCenter };
        label.Render(canvas, new Pixel(WidthPixels / 2, 10), paint, title);
        label.FontSize = 14;
        label.Render(canvas, new Pixel(WidthPixels / 2, 44), paint, key.Trim());
    }

    // A plot clears all of its canvas first, so each gets one of its own.
    private static void Place(SKCanvas canvas, ScottPlot.Plot plot, Pixel corner, int widthPixels, int heightPixels)
    {
        using var panel = SKSurface.Create(new SKImageInfo(widthPixels, heightPixels));
        using (plot)
        {
            plot.Render(panel.Canvas, widthPixels, heightPixels);
        }

        canvas.DrawSurface(panel, corner.X, corner.Y);
    }
}
