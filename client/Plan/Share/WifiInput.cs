using System.CommandLine;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>A Wi-Fi plan, as foreign energy in a survey.</summary>
internal static class WifiInput
{
    private static readonly Option<string> Plan =
        PlanOptions.FileOption("--wifi-plan", "Access points to keep clear of: station,channel, or a plan's JSON.");

    private static readonly Option<string> Stations =
        PlanOptions.FileOption("--wifi-stations", "Their site list, which may give each its airtime.");

    private static readonly Option<string> Links =
        PlanOptions.FileOption("--wifi-links", "The levels at which stations hear them: station,neighbour,dbm.");

    private static readonly Option<double?> Airtime = NumberOption.Within(
        "--wifi-airtime", "SHARE", 0.0, 1, $"The share of time that an access point sends. Default: {AccessPoint.UsualAirtime}.");

    private static readonly Option<double?> PowerDbm = NumberOption.Within<double>(
        "--wifi-power-dbm", "P", -20, 40, $"What an access point sends with. Default: {AccessPoint.UsualPowerDbm}.");

    public static IReadOnlyList<Option> Options => [Plan, Stations, Links, Airtime, PowerDbm];

    /// <summary>With no Wi-Fi plan, the survey as it is.</summary>
    public static Survey AddTo(Survey survey, ParseResult parsed, ShareInput input)
    {
        if (input.Channels(Plan, StandardBand.Wifi24, StandardBand.Wifi5) is not { } plan)
        {
            return Options.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } unused
                ? throw new BadInputException($"{unused.Name} needs {Plan.Name}. Give the access points' channels too.")
                : survey;
        }

        NamedRows<ListedStation>? sites = input.Stations(Stations);
        CheckUnits(survey, sites);
        AccessPoint[] accessPoints = AccessPointsOf(plan, sites?.Rows ?? [], parsed);
        ILookup<string, HeardStation> measured = Measured(survey, plan, input.Levels(Links), parsed);
        var energy = new WifiEnergy(survey, accessPoints, measured);
        if (!survey.Stations.Any(energy.Covers))
        {
            throw new BadInputException($"{plan.Name}: nothing tells which stations hear these access points. "
                + $"Give {Links.Name}, or positions in both --stations and {Stations.Name}.");
        }

        IEnumerable<string> heard = measured.SelectMany(station => station, (_, point) => point.Id);
        parsed.Warn(SurveyWarnings.About(
            accessPoints.Where(point => point.Spec.LacksPosition).Select(point => point.Spec.Site.Id).Except(heard),
            named => $"{plan.Name}: no position and no link, so left out: {named}."));
        parsed.Warn(SurveyWarnings.About(
            (sites?.Rows ?? []).Select(site => site.Site.Id).Except(plan.Rows.Select(row => row.Station)),
            named => $"{sites!.Name}: no channel in {plan.Name}, so left out: {named}."));
        parsed.Warn(SurveyWarnings.About(
            survey.Stations.Where(station => !energy.Covers(station)).Select(station => station.Spec.Site.Id),
            named => $"{plan.Name}: no level or position tells how these access points are heard by {named}."));
        WarnIfApart(survey, accessPoints, plan.Name, parsed);
        return energy.AddedToScans();
    }

    private static AccessPoint[] AccessPointsOf(
        NamedRows<StationChannels> plan, IReadOnlyList<ListedStation> sites, ParseResult parsed)
    {
        static ListedChannel FrequenciesOf(int channel) =>
            (StandardBand.Wifi24.Channels.Contains(channel) ? StandardBand.Wifi24 : StandardBand.Wifi5).Channel(channel);

        Dictionary<string, ListedStation> byId = sites.ToDictionary(site => site.Site.Id);
        return
        [
            .. from row in plan.Rows
               let site = byId.GetValueOrDefault(row.Station) ?? ListedStation.OfId(row.Station)
               select new AccessPoint(
                   site.ToSpec(row.Channels.Count),
                   [.. row.Channels.Select(FrequenciesOf)],
                   site.Details.Airtime ?? parsed.GetValue(Airtime) ?? AccessPoint.UsualAirtime,
                   parsed.GetValue(PowerDbm) ?? AccessPoint.UsualPowerDbm),
        ];
    }

    // A Wi-Fi survey calls the access points its stations, so a table may name the two ends either way round.
    private static ILookup<string, HeardStation> Measured(
        Survey survey, NamedRows<StationChannels> plan, NamedRows<(string Device, string Station, double Dbm)>? levels,
        ParseResult parsed)
    {
        HashSet<string> stations = [.. survey.Stations.Select(station => station.Spec.Site.Id)];
        HashSet<string> points = [.. plan.Rows.Select(row => row.Station)];
        bool Fits((string Point, string Station, double) link) => points.Contains(link.Point) && stations.Contains(link.Station);

        (string Point, string Station, double Dbm)[] links = [.. levels?.Rows ?? []];
        (string, string, double)[] turned = Array.ConvertAll(links, link => (link.Station, link.Point, link.Dbm));
        links = turned.Count(Fits) > links.Count(Fits) ? turned : links;
        parsed.Warn(SurveyWarnings.About(
            links.Select(link => link.Point).Except(points).Union(links.Select(link => link.Station).Except(stations)),
            named => $"{levels!.Name}: links are from an access point of {plan.Name} to a station, so left out: {named}."));
        return links.Where(link => Fits(link)).ToLookup(link => link.Station, link => new HeardStation(link.Point, link.Dbm));
    }

    private static void CheckUnits(Survey survey, NamedRows<ListedStation>? sites)
    {
        Site? ours = survey.Stations.FirstOrDefault(station => !station.Spec.LacksPosition)?.Spec.Site;
        Site? theirs = sites?.Rows.FirstOrDefault(site => site.HasPosition)?.Site;
        if (ours is not null && theirs is not null && ours.InDegrees != theirs.InDegrees)
        {
            throw new BadInputException($"{sites!.Name}: one site list is in degrees and the other in metres. Give both in one.");
        }
    }

    private static void WarnIfApart(Survey survey, AccessPoint[] accessPoints, string name, ParseResult parsed)
    {
        ListedChannel[] theirs = [.. accessPoints.SelectMany(point => point.Channels).Distinct()];
        if (!survey.Plan.Numbers.Any(channel => theirs.Any(other => survey.Plan.Channel(channel).ShareOf(other) > 0)))
        {
            parsed.Warn($"{name}: no access point is on the frequencies of {survey.Plan.Standard}.");
        }
    }
}
