using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>For a station alone: every allowed channel, the best first, with what its survey found there.</summary>
internal sealed class ChannelRanking(Survey survey, SharePlan plan, PlaceSurvey place)
{
    private const int Alternatives = 2;

    private readonly (int Channel, double Loss)[] _ranked =
    [
        .. SharePlanner.LossesAlone(survey)
            .OrderBy(each => Math.Round(each.Loss, 9))
            .ThenByDescending(each => plan.Channels[0].Contains(each.Channel)),
    ];

    /// <summary>Null unless the plan is of one surveyed station on one channel.</summary>
    public static ChannelRanking? Of(Survey survey, SharePlan plan, IReadOnlyList<PlaceSurvey>? places) =>
        places is [var place] && plan.Channels is [{ Count: 1 }] ? new ChannelRanking(survey, plan, place) : null;

    public JsonArray ToJson() =>
        [.. _ranked.Select(each => new JsonObject { ["channel"] = each.Channel, ["expected_loss"] = each.Loss })];

    public IEnumerable<string> Lines()
    {
        int chosen = plan.Channels[0].First();
        string[] next =
            [.. _ranked.Where(each => each.Channel != chosen).Take(Alternatives).Select(each => $"{each.Channel}")];
        string verb = survey.Stations[0].Using.Contains(chosen) ? "stay on" : "use";
        bool isEdge = chosen == PlaceScans.EdgeChannel && survey.Plan.Standard == StandardBand.Ieee802154.Name;
        return
        [
            .. Summaries.Columns(
                ["channel", "expected loss", "found there"],
                _ranked.Select(
                    string[] (each) => [$"{each.Channel}", ShareSummary.Percent(each.Loss), FoundOn(each.Channel)])),
            "",
            $"At {UserText.Quote(place.Id)}, {verb} channel {chosen}."
                + (next is [] ? "" : $" The best of the others: {string.Join(", then ", next)}.")
                + (isEdge ? " Some devices send with less power on 26, or lack it: check yours." : ""),
        ];
    }

    private string FoundOn(int number)
    {
        ListedChannel channel = survey.Plan.Channel(number);
        FoundNetwork[] found = [.. place.Networks.Where(each => !each.IsOwn && channel.ShareOf(each.Span) > 0)];
        double? peakDbm = place.Peaks.Where(peak => channel.ShareOf(peak.Channel) > 0).Max(peak => (double?)peak.Dbm);
        double? busy = place.BusyTimes.Where(time => channel.ShareOf(time.Channel) > 0)
            .OrderBy(time => Math.Abs(time.Channel.CentreHz - channel.CentreHz))
            .Select(time => (double?)Math.Min(1, time.BusyMs / time.ActiveMs))
            .FirstOrDefault();
        string?[] parts =
        [
            Networks([.. found.Where(each => each.IsWifi)], "Wi-Fi network"),
            Networks([.. found.Where(each => !each.IsWifi)], "Thread router"),
            busy is null ? null : $"nearest Wi-Fi channel {100 * busy:0}% busy",
            peakDbm is null ? null : $"energy up to {peakDbm:0} dBm",
        ];
        return string.Join("; ", parts.OfType<string>().DefaultIfEmpty("-"));
    }

    private static string? Networks(FoundNetwork[] found, string noun) => found.MaxBy(each => each.Dbm) is { } loudest
        ? $"{Words.Count(found.DistinctBy(each => each.Address).Count(), noun)}, "
            + $"loudest {UserText.Quote(PlaceInput.NameOf(loudest))} at {loudest.Dbm:0} dBm"
        : null;
}
