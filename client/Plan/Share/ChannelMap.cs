using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;
using ScottPlot;
using ScottPlot.Plottables;

namespace IoTRan.Cli.Plan.Share;

/// <summary>Shows each station's channel, and the links on which two share a frequency.</summary>
internal sealed class ChannelMap(Survey survey, SurveyLink[] links, StationPlaces places, ChannelColours colours) : IFloorMap
{
    /// <summary>On one floor.</summary>
    public const int MostStations = 200;

    private const int MostNamed = 60;
    private const int LongestName = 16;
    private const float DotPixels = 24;

    // The faint ones first, so that the strong ones lie on top.
    private static readonly (double FromDbm, float Pixels, double Alpha)[] Strengths =
        [(double.NegativeInfinity, 1, 0.45), (-85, 2, 0.7), (-70, 4, 0.9)];

    private readonly HashSet<int> _drawn = [.. places.Floors.SelectMany(floor => floor.Stations)];

    public string Key => "A line joins two that hear each other on one frequency: the thicker, the louder"
        + (places.Floors.Length > 1 ? "; dotted, to another floor." : ".")
        + (survey.Stations.Any(station => !station.Using.IsEmpty) ? " A black ring marks a move." : "");

    public string Draw(ScottPlot.Plot plot, Floor floor, DrawnPlan plan)
    {
        int clashes = AddClashes(plot, floor, plan);
        foreach (int station in floor.Stations)
        {
            AddStation(plot, station, plan);
        }

        foreach (int station in floor.Stations.Count <= MostNamed ? floor.Stations : [])
        {
            string id = survey.Stations[station].Spec.Site.Id;
            Text name = plot.Add.Text(id.Length > LongestName ? $"...{id[^LongestName..]}" : id, places.Points[station]);
            (name.LabelAlignment, name.LabelFontSize, name.OffsetY) = (Alignment.UpperCenter, 10, (DotPixels / 2) + 1);
        }

        return Words.Count(clashes, "co-channel link");
    }

    private int AddClashes(ScottPlot.Plot plot, Floor floor, DrawnPlan plan)
    {
        var lines =
            from link in links
            where _drawn.Contains(link.First) && _drawn.Contains(link.Second)
            let endsHere = (floor.Stations.Contains(link.First) ? 1 : 0) + (floor.Stations.Contains(link.Second) ? 1 : 0)
            where endsHere > 0
            from channel in plan.Channels[link.First].Where(channel => Overlaps(channel, plan.Channels[link.Second])).Take(1)
            let strength = Array.FindLastIndex(Strengths, each => link.Dbm >= each.FromDbm)
            group link by (Strength: strength, Channel: channel, IsLevel: endsHere == 2);

        int clashes = 0;
        foreach (var alike in lines.OrderBy(each => each.Key))
        {
            // One line with gaps is far quicker to draw than thousands of lines.
            Coordinates[] ends =
                [.. alike.SelectMany(link => new[] { places.Points[link.First], places.Points[link.Second], Coordinates.NaN })];
            (_, float pixels, double alpha) = Strengths[alike.Key.Strength];
            Scatter line = plot.Add.ScatterLine(ends, colours.Of(alike.Key.Channel).WithAlpha(alpha));
            (line.LineWidth, line.LinePattern) = (pixels, alike.Key.IsLevel ? LinePattern.Solid : LinePattern.Dotted);
            clashes += alike.Count();
        }

        return clashes;
    }

    private bool Overlaps(int channel, ChannelSet others) =>
        others.Any(other => survey.Plan.Channel(channel).ShareOf(survey.Plan.Channel(other)) > 0);

    private void AddStation(ScottPlot.Plot plot, int station, DrawnPlan plan)
    {
        (Color colour, string text) = plan.Channels[station].ToArray() switch
        {
            [] => (Colors.White, "-"),
            [int only] => (colours.Of(only), $"{only}"),
            [int first, ..] => (colours.Of(first), $"{first}+"),
        };
        MarkerStyle dot = plot.Add.Marker(places.Points[station], MarkerShape.FilledCircle, DotPixels, colour).MarkerStyle;
        (dot.OutlineColor, dot.OutlineWidth) = plan.Moved.Contains(station) ? (Colors.Black, 3) : (Colors.Gray, 1);
        Text label = plot.Add.Text(text, places.Points[station]);
        (label.LabelAlignment, label.LabelFontSize) = (Alignment.MiddleCenter, 11);
        label.LabelFontColor = ChannelColours.TextOn(colour);
    }
}
