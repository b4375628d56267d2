using IoTRan.Radio;

namespace IoTRan.Spectrum.Maps;

/// <summary>A rectangle in the sites' own units. In degrees, east exceeds 180 when it crosses the date line.</summary>
public sealed record MapBounds(double West, double South, double East, double North, bool InDegrees)
{
    private const double MarginShare = 0.05;
    private const double LeastMarginM = 10;

    // Good to 1%, which is enough for a margin and the shape of a cell.
    private const double MetresPerDegree = 111_200;

    // Keeps a map at a pole finite.
    private const double LeastCosine = 0.01;

    /// <summary>How many units of X are as long as one unit of Y.</summary>
    public double XPerY => InDegrees ? 1 / Math.Max(Math.Cos(double.DegreesToRadians((South + North) / 2)), LeastCosine) : 1;

    /// <summary>The sites with a margin around them, so that even one site or a line of them has an area.</summary>
    public static MapBounds Around(IReadOnlyList<Site> sites)
    {
        bool inDegrees = sites[0].InDegrees;
        double[] xs = [.. sites.Select(site => site.X)];
        if (inDegrees)
        {
            double[] eastwards = Array.ConvertAll(xs, longitude => longitude < 0 ? longitude + 360 : longitude);
            xs = xs.Max() - xs.Min() > 180 && eastwards.Max() - eastwards.Min() < 180 ? eastwards : xs;
        }

        var tight = new MapBounds(xs.Min(), sites.Min(site => site.Y), xs.Max(), sites.Max(site => site.Y), inDegrees);
        double longerSide = Math.Max((tight.East - tight.West) / tight.XPerY, tight.North - tight.South);
        double marginY = Math.Max(MarginShare * longerSide, inDegrees ? LeastMarginM / MetresPerDegree : LeastMarginM);
        double marginX = marginY * tight.XPerY;
        double limitY = inDegrees ? 90 : double.PositiveInfinity;
        return new MapBounds(
            tight.West - marginX,
            Math.Max(tight.South - marginY, -limitY),
            tight.East + marginX,
            Math.Min(tight.North + marginY, limitY),
            inDegrees);
    }

    /// <summary>A site's X on this rectangle's side of the date line.</summary>
    public double XOf(Site site) => InDegrees && site.X < West ? site.X + 360 : site.X;
}
