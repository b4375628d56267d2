using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Inspect;

/// <summary>Of the files that list a network's parts, and where they stand.</summary>
internal static class SiteFindings
{
    public static bool IsTable(TextInput input) => SiteListReader.Find(input) is not null || IdList.Recognises(input);

    public static Findings OfSites(TextInput input)
    {
        if (!GeoJsonPoints.Recognises(input) && IdList.Recognises(input))
        {
            int stations = SiteListReader.ParseShared(input).Rows.Count;
            return new Findings(stations, "site") { ["stations"] = stations, ["positions"] = 0 };
        }

        IReadOnlyList<Site> sites = SiteListReader.Parse(input).Rows;
        return new Findings(sites.Count, "site") { ["stations"] = sites.Count }.WithPositions(sites);
    }

    public static Findings OfNetwork(TextInput input)
    {
        Network network = NetworkFileReader.Read(input);

        // Stations that list their neighbours, or share their channels, need no positions.
        Site[] placed = [.. network.Stations.Where(each => each.HasPosition()).Select(each => each.ToSite())];
        var findings = new Findings(network.Stations.Count, "station") { ["stations"] = network.Stations.Count };
        findings.WithPositions(placed)["name"] = network.Name;
        findings["channels"] = network.Spectrum.ToBandPlan().Count;
        return findings;
    }

    public static Findings OfUplink(TextInput input)
    {
        UplinkSettings uplink = UplinkFile.Read(input);

        // The server has a queue as each aggregator does, and may be alone.
        return new Findings(uplink.Aggregators.Count + 1, "queue")
        {
            ["classes"] = uplink.Classes.Count,
            ["aggregators"] = uplink.Aggregators.Count,
        };
    }

    public static Findings OfPositions(TextInput input)
    {
        IReadOnlyList<PositionRow> rows = PositionsReader.Parse(input).Rows;
        return new Findings(rows.Count, "position")
        {
            ["devices"] = rows.Count(row => !row.IsStation),
            ["stations"] = rows.Count(row => row.IsStation),
            ["x_m"] = Findings.Range(rows.Select(row => row.Site.X)),
            ["y_m"] = Findings.Range(rows.Select(row => row.Site.Y)),
        }.WithHeights(rows.Select(row => row.Site));
    }

    private static Findings WithPositions(this Findings findings, IReadOnlyList<Site> sites)
    {
        if (sites.Count > 0)
        {
            int[] sharers = [.. sites.CountBy(site => (site.X, site.Y, site.ElevationM)).Select(each => each.Value)];
            findings["positions"] = sharers.Length;
            findings["most_at_one_position"] = sharers.Max();
            findings[sites[0].InDegrees ? "latitude" : "y_m"] = Findings.Range(sites.Select(site => site.Y));
            findings[sites[0].InDegrees ? "longitude" : "x_m"] = Findings.Range(sites.Select(site => site.X));
        }

        return findings.WithHeights(sites);
    }

    private static Findings WithHeights(this Findings findings, IEnumerable<Site> sites)
    {
        if (Findings.Range(sites.Select(site => site.HeightM).OfType<double>()) is { } heights)
        {
            findings["z_m"] = heights;
        }

        if (Findings.Range(sites.Select(site => (double?)site.Floor).OfType<double>()) is { } floors)
        {
            findings["floor"] = floors;
        }

        return findings;
    }
}
