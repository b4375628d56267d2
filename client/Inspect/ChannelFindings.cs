using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Inspect;

/// <summary>Of the files that tell of stations' channels.</summary>
internal static class ChannelFindings
{
    // Readings of devices or neighbours may name their channel too.
    public static bool AreScans(TextInput input) => BlockTable.Find(input, ScanReader.Columns) is not null
        && BlockTable.Find(input, LongTableReader.Columns) is null;

    public static Findings OfEnergy(TextInput input) =>
        OfBlocks("sample", scope => EnergyReader.Parse(input, scope).Rows.Select(row => (row.Station, row.Channel)));

    public static Findings OfRewards(TextInput input) =>
        OfBlocks("row", scope => RewardsReader.Parse(input, scope).Rows.Select(row => (row.Station, row.Channel)));

    public static Findings OfTruth(TextInput input) =>
        OfBlocks("row", scope => TruthReader.Parse(input, scope).Rows.Select(row => (row.Station, row.Channel)));

    public static Findings OfScans(TextInput input)
    {
        IReadOnlyList<ScanRow> rows = ScanReader.Parse(input, ChannelNumbers.Any).Rows;
        string[] stations = [.. rows.Select(row => row.Station).Distinct()];
        return new Findings(rows.Count, "sample", stations)
        {
            ["stations"] = stations.Length,
            ["channels"] = rows.DistinctBy(row => row.Scan.Channel).Count(),
            ["channel_numbers"] = Findings.Range(rows.Select(row => (double)row.Scan.Channel)),
            ["level_dbm"] = Findings.Range(rows.Select(row => row.Scan.MeanDbm).Where(double.IsFinite)),
        };
    }

    public static Findings OfSurvey(TextInput input)
    {
        PlaceSurvey place = PlaceReader.Parse(input, id: "").Rows[0];
        return new Findings(place.Networks.Length + place.BusyTimes.Length + place.Peaks.Length, "reading")
        {
            ["access_points"] = place.Networks.Count(found => found.IsWifi),
            ["thread_routers"] = place.Networks.Count(found => !found.IsWifi),
            ["busy_times"] = place.BusyTimes.Length,
            ["energy_levels"] = place.Peaks.Length,
            ["level_dbm"] =
                Findings.Range([.. place.Networks.Select(found => found.Dbm), .. place.Peaks.Select(peak => peak.Dbm)]),
        };
    }

    public static Findings OfPlan(TextInput input)
    {
        IReadOnlyList<StationChannels> rows = ChannelPlanReader.Parse(input, ChannelNumbers.Any).Rows;
        int[] channels = [.. rows.SelectMany(row => row.Channels).Distinct()];
        return new Findings(rows.Count, "station", rows.Select(row => row.Station))
        {
            ["stations"] = rows.Count,
            ["stations_without_channel"] = rows.Count(row => row.Channels.IsEmpty),
            ["channels"] = channels.Length,
            ["channel_numbers"] = Findings.Range(channels.Select(channel => (double)channel)),
        };
    }

    public static Findings OfFeed(TextInput input)
    {
        HashSet<string> stations = [];
        long lines = 0;
        long levels = 0;

        // A line that names no station is for the feed's --station.
        foreach (FeedLine line in LineReader.ReadSkipping(input, line => FeedLineParser.Parse(line.Text, "")))
        {
            stations.Add(line.Station);
            lines++;
            levels += line.Reports.Sum(report => report.Energy?.Dbm.Count(dbm => dbm is not Limits.NotMeasured) ?? 0);
        }

        stations.Remove("");
        return new Findings(lines, "report") { ["stations"] = stations.Count, ["levels"] = levels };
    }

    private static Findings OfBlocks(string noun, Func<BlockScope, IEnumerable<(int Station, int Channel)>> read)
    {
        var scope = new BlockScope(stations: null, BandPlan.MostChannels);
        IEnumerable<(int Station, int Channel)> blocks = read(scope);
        return new Findings(blocks.Count(), noun, scope.StationIds)
        {
            ["stations"] = blocks.DistinctBy(block => block.Station).Count(),
            ["channels"] = blocks.Max(block => block.Channel) + 1,
        };
    }
}
