using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Notices positions that read well but may not mean what they seem to.</summary>
internal static class PositionChecks
{
    // A region in degrees, but in metres hardly a room.
    private const double SmallSpread = 5;
    private const string Advice = "Give --units degrees (x is the longitude) or --units metres.";

    /// <summary>Refuses a list that is more likely degrees than metres, and warns of lesser doubts.</summary>
    public static void Check(TextInput input, IReadOnlyList<Site> sites, bool isUnitKnown)
    {
        int atZero = sites.Count(site => site is { InDegrees: true, X: 0, Y: 0 });
        if (atZero > 0 && atZero < sites.Count)
        {
            input.Warn($"{input.Name}: latitude and longitude are 0 for {atZero} of the sites, which often stands for unknown.");
        }

        // GIS programs export longitude and latitude under the names X and Y, and people put them either way round.
        (double mostX, double mostY) = (sites.Max(site => Math.Abs(site.X)), sites.Max(site => Math.Abs(site.Y)));
        if (isUnitKnown || Math.Max(mostX, mostY) > 180 || Math.Min(mostX, mostY) > 90)
        {
            return;
        }

        bool HasMoreDecimalsThan(int decimals) =>
            sites.Any(site => Math.Round(site.X, decimals) != site.X || Math.Round(site.Y, decimals) != site.Y);

        double spread = sites.Max(site => site.ToGroundPosition().DistanceM(sites[0].ToGroundPosition()));
        if (spread is > 0 and < SmallSpread && Math.Max(mostX, mostY) > 2 * spread && HasMoreDecimalsThan(1))
        {
            throw new BadInputException($"{input.Name}: x and y may be degrees, or metres within one room. {Advice}");
        }

        if (HasMoreDecimalsThan(3))
        {
            input.Warn($"{input.Name}: x and y are read as metres, but could be degrees. {Advice}");
        }
    }
}
