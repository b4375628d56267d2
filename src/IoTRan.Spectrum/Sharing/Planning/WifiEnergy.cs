using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>A Wi-Fi access point that is not ours to move.</summary>
/// <param name="Spec">Its id, and its position if that is known.</param>
/// <param name="Channels">Those that it sends on.</param>
/// <param name="Airtime">The share of time that it and its clients send.</param>
/// <param name="PowerDbm">What it sends with.</param>
public sealed record AccessPoint(StationSpec Spec, ListedChannel[] Channels, double Airtime, double PowerDbm)
{
    public const double UsualAirtime = 0.2;
    public const double UsualPowerDbm = 17;
}

/// <summary>Works out what each station's scan would show of a Wi-Fi plan.</summary>
/// <param name="survey">The stations.</param>
/// <param name="accessPoints">If they have positions, in the same kind of units as the stations.</param>
/// <param name="measured">
/// By station, all the access points that it hears, each at the level of its whole channel. For others, positions stand in.
/// </param>
public sealed class WifiEnergy(Survey survey, AccessPoint[] accessPoints, ILookup<string, HeardStation> measured)
{
    // Far enough under the noise that several such signals together still add little.
    private const double FaintestDbm = ForeignSignal.QuietDbm - 10;

    private const int MostPairsInReach = 5_000_000;

    private readonly Dictionary<string, AccessPoint> _byId = accessPoints.ToDictionary(point => point.Spec.Site.Id);
    private readonly bool _hasPositions = accessPoints.Any(point => !point.Spec.LacksPosition);

    /// <summary>Whether levels or positions tell what the station hears. If not, its scan is left as it is.</summary>
    public bool Covers(SurveyedStation station) =>
        measured.Contains(station.Spec.Site.Id) || (_hasPositions && !station.Spec.LacksPosition);

    /// <summary>A measured scan may hold the same access points already, so on each channel the louder stands.</summary>
    public Survey AddedToScans()
    {
        List<int>[] nearby = NearbyAccessPoints();
        SurveyedStation WithWifi(SurveyedStation station, int place)
        {
            IEnumerable<ChannelScan> louder = station.Scan
                .Concat(ForeignSignal.ScanOf(survey.Plan, HeardBy(station.Spec, nearby[place])))
                .GroupBy(scan => scan.Channel, (_, scans) => scans.MaxBy(Loudness)!);
            return station with { Scan = [.. louder.OrderBy(scan => scan.Channel)] };
        }

        return survey with
        {
            Stations = [.. survey.Stations.Select((station, place) => Covers(station) ? WithWifi(station, place) : station)],
        };
    }

    private static double Loudness(ChannelScan scan) => double.IsNaN(scan.MeanDbm) ? double.PositiveInfinity : scan.MeanDbm;

    private IEnumerable<ForeignSignal> HeardBy(StationSpec station, List<int> nearby) =>
        measured.Contains(station.Site.Id)
            ? from heard in measured[station.Site.Id]
              let point = _byId[heard.Id]
              from channel in point.Channels
              select new ForeignSignal(channel, Decibels.ToLinear(heard.Dbm), point.Airtime)
            : from point in nearby.Select(index => accessPoints[index])
              from channel in point.Channels
              let dbm = point.PowerDbm - PathEstimate.LossDb(station, point.Spec, channel.CentreHz)
              select new ForeignSignal(channel, Decibels.ToLinear(dbm), point.Airtime);

    // For each station, in the order of the access points.
    private List<int>[] NearbyAccessPoints()
    {
        int stations = survey.Stations.Length;
        StationSpec[] all = [.. survey.Stations.Select(station => station.Spec), .. accessPoints.Select(point => point.Spec)];
        int[] placed = [.. Enumerable.Range(0, all.Length).Where(index => !all[index].LacksPosition)];
        Position[] positions = Array.ConvertAll(placed, index => all[index].Site.ToPosition());
        List<int>[] nearby = Array.ConvertAll(survey.Stations, _ => new List<int>());
        int pairs = 0;
        foreach ((int first, int second) in _hasPositions ? NeighbourGraph.PairsWithin(positions, ReachM()) : [])
        {
            (int station, int point) = (placed[Math.Min(first, second)], placed[Math.Max(first, second)] - stations);
            if (station < stations && point >= 0)
            {
                nearby[station].Add(++pairs <= MostPairsInReach ? point : throw new BadInputException(
                    $"More than {MostPairsInReach} pairs of a station and an access point are in reach, which is the "
                    + "limit. Check that x and y are metres, not degrees, or plan a part."));
            }
        }

        Array.ForEach(nearby, points => points.Sort());
        return nearby;
    }

    private double ReachM()
    {
        ListedChannel lowest = survey.Plan.Channel(survey.Plan.Numbers.First());
        double withinDb = Decibels.FromLinear(lowest.WidthHz / StandardBand.Wifi24.WidthHz);
        return PathEstimate.ReachM(accessPoints.Max(point => point.PowerDbm) + withinDb - FaintestDbm, lowest.CentreHz);
    }
}
