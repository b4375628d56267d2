using System.Globalization;
using IoTRan.Radio;

namespace IoTRan.Emulator.Worlds;

/// <summary>Where the stations and the incumbents stand.</summary>
public sealed record Layout(IReadOnlyList<Site> Stations, IReadOnlyList<Site> Incumbents)
{
    // Good to 1%, which is enough for scattering sites. Distances are worked out exactly afterwards.
    private const double MetresPerDegree = 111_200;

    /// <summary>Takes the sites that are given, and places the rest.</summary>
    public static Layout Place(WorldSettings settings)
    {
        Scenario scenario = settings.Scenario;
        Random random = Seeds.Stream(settings.Seed, RandomStreams.Places);
        IReadOnlyList<Site> stations = settings.StationSites ?? PlaceStations(scenario, settings.IncumbentSites, random);
        if (stations.Count == 0)
        {
            throw new BadInputException("There are no stations to emulate. Give at least one.");
        }

        int incumbentCount = settings.IncumbentCount ?? (int)Math.Round(scenario.IncumbentsPerStation * stations.Count);
        bool fillsASquare = settings.StationSites is null && !scenario.OnGrid;
        IReadOnlyList<Site> incumbents = settings.IncumbentSites
            ?? (fillsASquare ? InSquare(scenario, incumbentCount, random) : Among(stations, scenario, incumbentCount, random));
        if (incumbents.Count > 0 && incumbents[0].InDegrees != stations[0].InDegrees)
        {
            throw new BadInputException(
                $"--sites is in {UnitOf(stations[0])} and --incumbents is in {UnitOf(incumbents[0])}. " +
                "Give both as latitude and longitude, or both as x and y.");
        }

        return new Layout(stations, incumbents);
    }

    /// <summary>Anywhere in the square of ground that there is for each station, centred on the anchor.</summary>
    public static Site Around(Site anchor, Scenario scenario, Random random)
    {
        double OffsetM() => (random.NextDouble() - 0.5) * scenario.SpacingM;
        return Shift(anchor, eastM: OffsetM(), northM: OffsetM());
    }

    private static Site[] PlaceStations(Scenario scenario, IReadOnlyList<Site>? incumbents, Random random)
    {
        if (incumbents is { Count: > 0 })
        {
            return Among(incumbents, scenario, scenario.Stations, random);
        }

        if (!scenario.OnGrid)
        {
            return InSquare(scenario, scenario.Stations, random);
        }

        int columns = (int)Math.Ceiling(Math.Sqrt(scenario.Stations));
        double stepM = scenario.SpacingM;
        return Number(scenario.Stations, index => new Site("", stepM * (index % columns), stepM * (index / columns)));
    }

    private static Site[] InSquare(Scenario scenario, int count, Random random)
    {
        double sideM = scenario.SpacingM * Math.Sqrt(scenario.Stations);
        return Number(count, _ => new Site("", sideM * random.NextDouble(), sideM * random.NextDouble()));
    }

    /// <summary>Each site falls in the square around a random anchor, as real sites seldom fill their bounding box.</summary>
    private static Site[] Among(IReadOnlyList<Site> anchors, Scenario scenario, int count, Random random) =>
        Number(count, _ => Around(anchors[random.Next(anchors.Count)], scenario, random));

    private static Site Shift(Site site, double eastM, double northM)
    {
        if (!site.InDegrees)
        {
            return site with { X = site.X + eastM, Y = site.Y + northM };
        }

        double longitude = site.X + (eastM / (MetresPerDegree * Math.Cos(double.DegreesToRadians(site.Y))));
        double latitude = site.Y + (northM / MetresPerDegree);
        return site with { X = Math.IEEERemainder(longitude, 360), Y = Math.Clamp(latitude, -90, 90) };
    }

    private static Site[] Number(int count, Func<int, Site> place) =>
        [.. Enumerable.Range(0, count).Select(index => place(index) with { Id = index.ToString(CultureInfo.InvariantCulture) })];

    private static string UnitOf(Site site) => site.InDegrees ? "degrees" : "metres";
}
