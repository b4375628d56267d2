using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>Where a survey's files do not agree. A slip in an id makes a new station, so none may pass in silence.</summary>
internal static class SurveyWarnings
{
    private const int MostNamed = 3;

    public static IEnumerable<string> Of(SurveyFiles files, Survey survey) =>
    [
        .. UnlistedStations(files),
        .. LookAlikes.Warnings("station", survey.Stations.Select(station => station.Spec.Site.Id)),
        .. Gaps(files, survey),
        .. Demands(survey),
    ];

    /// <summary>A warning that names a few of the ids, or none if there are no ids.</summary>
    public static IEnumerable<string> About(IEnumerable<string> ids, Func<string, string> warning) =>
        ids.ToArray() is [_, ..] all ? [warning(UserText.Named(all, MostNamed))] : [];

    private static IEnumerable<string> UnlistedStations(SurveyFiles files)
    {
        HashSet<string> listed = [.. files.Stations?.Rows.Select(row => row.Site.Id) ?? []];
        string[] linked = [.. files.Links?.Rows.Select(row => row.Station).Order(StringComparer.Ordinal).ToArray() ?? []];
        string[] surveyed = [.. files.Places?.Rows.Select(place => place.Id) ?? []];
        string[] unplaced = [.. files.UnplacedSurveys.Select(place => place.Id)];
        HashSet<string> known = [.. listed, .. linked, .. unplaced];
        string?[] names = [files.Stations?.Name, files.Links?.Name, unplaced is [] ? null : files.Places!.Name];
        string sources = string.Join(" or ", names.OfType<string>());

        IEnumerable<string> Unknown(string? name, IEnumerable<string>? ids) => About(
            (ids ?? []).Except(known),
            named => $"{name}: not in {sources}, so planned with no neighbours: {named}. Check the spelling.");

        return
        [
            .. About(
                files.Stations is null ? [] : linked.Except(listed),
                named => $"{files.Links!.Name}: not in {files.Stations!.Name}, but planned too: {named}. "
                    + "To leave others' stations out, give --only-stations."),
            .. About(
                files.Stations is null ? [] : unplaced.Except(listed),
                named => $"{files.Places!.Name}: not in {files.Stations!.Name}, but planned too: {named}. "
                    + "Check the spelling."),
            .. Unknown(files.Places?.Name, surveyed),
            .. Unknown(files.Energy?.Name, files.Energy?.Rows.Select(row => row.Station)),
            .. Unknown(files.Current?.Name, files.Current?.Rows.Select(row => row.Station)),
        ];
    }

    private static IEnumerable<string> Gaps(SurveyFiles files, Survey survey)
    {
        HashSet<string> linked = [.. files.Links?.Rows.Select(row => row.Station) ?? []];
        IEnumerable<ListedStation> unplaced = files.Stations?.Rows.Where(row => !row.HasPosition) ?? [];
        return
        [
            .. About(
                unplaced.Select(row => row.Site.Id).Except(linked)
                    .Except(files.UnplacedSurveys.Select(place => place.Id)),
                named => $"{files.Stations!.Name}: no position and no link, so planned with no neighbours: {named}. "
                    + "Give positions or --links."),
            .. About(
                IdsWhere(survey, station => files.Current is not null && station is { Using.IsEmpty: true, Spec.Demand: > 0 }),
                named => $"{files.Current!.Name}: no channel for {named}. A new station gets one, which counts as no move."),
        ];
    }

    private static IEnumerable<string> Demands(Survey survey) =>
    [
        .. About(
            IdsWhere(survey, station => station.Spec.Demand > survey.Allowed.Count),
            named => $"The demand is more than the {Words.Count(survey.Allowed.Count, "channel")} allowed for {named}."),
        .. About(
            IdsWhere(survey, station => station.Using.Count > station.Spec.Demand),
            named => $"The demand is less than the channels in use for {named}, so the plan takes some away."),
    ];

    private static IEnumerable<string> IdsWhere(Survey survey, Func<SurveyedStation, bool> holds) =>
        survey.Stations.Where(holds).Select(station => station.Spec.Site.Id);
}
