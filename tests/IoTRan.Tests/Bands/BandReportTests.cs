using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Silo.Radios;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Cli;
using static IoTRan.Tests.Bands.BandNetworks;

namespace IoTRan.Tests.Bands;

/// <summary>From a line of the feed to what a station is told.</summary>
public sealed class BandReportTests
{
    [Fact]
    public void AScan_CountsAlongTheStandardsChannels_AndKeepsItsGaps()
    {
        RadioReport report = Assert.Single(Translated(ViewOf(Wifi5), """
            "energy": {"first_channel": 60, "dbm": [-84, null, -99, "NaN"], "peak_dbm": [-79, null, null, "NaN"],
                       "busy": [0.25, null, 0, null]}
            """));

        Assert.Equal([new(60, -84, -79, 0.25), new(100, -99, null, 0), new ChannelScan(104, double.NaN)], report.Scan!);
        Assert.Null(report.Energy);
    }

    [Theory]
    [InlineData(Wifi5, 36, "36: -1, 40: -2, 48: -3")]
    [InlineData(Zigbee, 23, "23: -1 -2, 26: -3")]
    [InlineData(Grid, 4, "4: -1 -2, 7: -3")]
    public void InAnExclusiveNetwork_LevelsBecomeAdjacentRuns_AndTheRestIsIgnored(string spectrum, int first, string runs)
    {
        RadioReport[] reports = Translated(
            ViewOf(spectrum, Exclusive),
            $$""" "energy": {"first_channel": {{first}}, "dbm": [-1, -2, null, -3, null], "busy": [7, 7, 7, 7, 7]} """);

        Assert.Equal(runs, string.Join(", ", reports.Select(each => $"{each.Energy!.FirstChannel}: {Levels(each)}")));
    }

    [Theory]
    [InlineData(""" "floor_db": -21 """, 6)]
    [InlineData(""" "floor_db": -21, "busy_above_floor_db": 9 """, 9)]
    public void LevelsThatAreNotDbm_ReachTheStationWithTheirFloor(string floor, float busyAboveDb)
    {
        string fields = $$""" "energy": {"first_channel": 11, "dbm": [-20], {{floor}} } """;

        Assert.Equal(new(-21, busyAboveDb), Assert.Single(Translated(ViewOf(Zigbee, Exclusive), fields)).Energy!.Floor);
        Assert.Equal(new(-21, busyAboveDb), Assert.Single(Translated(ViewOf(Zigbee), fields)).Scan![0].Floor);
    }

    [Theory]
    [InlineData(""" "floor_db": 1e300 """, "energy.floor_db")]
    [InlineData(""" "floor_db": -21, "busy_above_floor_db": 0 """, "Give 1 to 100")]
    [InlineData(""" "busy_above_floor_db": 6 """, "Give floor_db too")]
    public void ABadFloor_IsRefused(string floor, string reason)
    {
        Report report = ReportOf($$""" "energy": {"first_channel": 11, "dbm": [-20], {{floor}} } """);

        Assert.Contains(reason, ReportChecks.Check(report, ViewOf(Zigbee), new Hello())!.Reason);
    }

    [Fact]
    public void TheOtherKinds_ReachTheStation()
    {
        NetworkView network = ViewOf(Wifi24);

        Assert.Equal([3], Translated(network, """ "using": [3] """)[0].Using!);
        Assert.Equal(0, Translated(network, """ "airtime": 0 """)[0].Airtime);
        Assert.Equal(
            [new HeardStation("b", -71.5)],
            Translated(network, """ "neighbours": [{"station": "b", "dbm": -71.5}] """)[0].Neighbours!);
        Assert.Equal(
            new DeliveryCount(6, 120, 113),
            Translated(network, """ "delivery": {"channel": 6, "sent": 120, "delivered": 113} """)[0].Delivery);
    }

    [Theory]
    [InlineData(""" "using": [15, 5] """, "channel 5 is out of range: the channels are 11 to 26")]
    [InlineData(""" "airtime": 1.5 """, "airtime: 1.5 is out of range")]
    [InlineData(""" "delivery": {"channel": 15, "sent": 1, "delivered": 2} """, "2 is more than the 1 sent")]
    [InlineData(""" "delivery": {"channel": 27, "sent": 1, "delivered": 1} """, "channel 27 is out of range")]
    [InlineData(""" "energy": {"first_channel": 0, "dbm": [-90]} """, "channel 0 is out of range")]
    [InlineData(""" "energy": {"first_channel": 26, "dbm": [-90, -90]} """, "2 levels from channel 26 go past the last")]
    [InlineData(""" "energy": {"first_channel": 11, "dbm": [-90, 99]} """, "the level 99 dBm on channel 12")]
    [InlineData(""" "energy": {"first_channel": 11, "dbm": [-90, null], "peak_dbm": [-80]} """, "peak_dbm: its length")]
    [InlineData(""" "energy": {"first_channel": 11, "dbm": [-90], "peak_dbm": [NaN]} """, "peak_dbm: NaN dBm on channel 11")]
    [InlineData(""" "energy": {"first_channel": 11, "dbm": [-90], "busy": [30]} """, "busy: 30 on channel 11")]
    [InlineData(""" "want": [11] """, "needs an exclusive network")]
    public void TheSilo_RefusesWhatCannotBe(string fields, string reason) =>
        Assert.Contains(reason, ReportChecks.Check(ReportOf(fields), ViewOf(Zigbee), new Hello())?.Reason);

    [Theory]
    [InlineData(""" "using": 15 """, "using: 15 is not a list")]
    [InlineData(""" "airtime": NaN """, "airtime: the text")]
    [InlineData(""" "delivery": {"channel": 15, "sent": -1, "delivered": 0} """, "delivery.sent: -1")]
    [InlineData(""" "delivery": {"channel": 15, "sent": 1} """, "delivery.delivered: missing")]
    [InlineData(""" "neighbours": [{"station": "b"}] """, "neighbours[0].dbm: missing")]
    [InlineData(""" "neighbours": [{"station": "b", "dbm": 99}] """, "neighbours[0].dbm: 99 is out of range")]
    [InlineData(""" "neighbours": [{"station": "b", "dbm": -1}, {"station": "b", "dbm": -2}] """, "listed twice")]
    [InlineData(""" "neighbors": [] """, "Did you mean \"neighbours\"?")]
    [InlineData(""" "energy": {"first_channel": 11, "dbm": [-90], "busy": ["half"]} """, "energy.busy[0]")]
    public void TheFeed_RefusesAMalformedLine(string fields, string reason) =>
        Assert.Contains(reason, Assert.Throws<BadLineException>(() => ReportOf(fields)).Message);

    [Fact]
    public void TheSilo_RefusesWhatNoFeedWouldSend()
    {
        var crowd = new NeighbourLevels
        {
            Stations = { Enumerable.Range(0, 1025).Select(at => new NeighbourLevel { Station = $"{at}", Dbm = -90 }) },
        };
        Report[] reports = [new() { Station = "a", Airtime = double.NaN }, new() { Station = "a", Neighbours = crowd }];

        Assert.Equal(
            [RefusalCode.BadAirtime, RefusalCode.BadNeighbours],
            reports.Select(report => ReportChecks.Check(report, ViewOf(Zigbee), new Hello())!.Code));
    }

    [Fact]
    public void AnExclusiveNetwork_RefusesASharedOnesReports()
    {
        ReportFault refusal = ReportChecks.Check(ReportOf(""" "using": [1] """), ViewOf(Grid), new Hello())!;

        Assert.Equal(RefusalCode.Unexpected, refusal.Code);
        Assert.StartsWith("\"using\" needs \"sharing\": \"shared\"", refusal.Reason);
    }

    [Fact]
    public void NeighboursThatAreNone_AreNamedOnce_AndTheRestIsUsed()
    {
        NetworkView network = ViewOf(Zigbee);
        Report report = ReportOf("""
            "neighbours": [{"station": "a", "dbm": -1}, {"station": "b", "dbm": -2}, {"station": "ghost", "dbm": -3}]
            """);

        ReportFault refusal = ReportChecks.Check(report, network, new Hello())!;

        Assert.Equal(RefusalCode.UnknownNeighbour, refusal.Code);
        Assert.Contains("left out \"a\" (itself), \"ghost\" (unknown)", refusal.Reason);
        Assert.Equal("b", Assert.Single(SharedReportChecks.WithKnownNeighbours(report, network).Neighbours.Stations).Station);
    }

    [Fact]
    public void ASweep_GivesEachOfTheOverlappingWifiChannelsItsOwnLevel()
    {
        BandPlan plan = RadioTranslation.ToWelcome(SpecOf(Wifi24).Settings, []).Spectrum.ToBandPlan();
        IEnumerable<int> binsDb = Enumerable.Range(2380, 120).Select(megahertz => megahertz == 2437 ? -30 : -100);
        string row = $"2026-01-02, 03:04:05, 2380000000, 2500000000, 1000000.00, 1, {string.Join(", ", binsDb)}";

        List<ChannelLevel> levels = new SweepChanneliser(plan).Add(SweepRowParser.Parse(new InputLine(1, row))!);

        Assert.Equal(Enumerable.Range(1, 13), levels.Select(level => level.Channel));
        Assert.Equal([5, 6, 7, 8], levels.Where(level => level.Db > -50).Select(level => level.Channel));
    }

    [Fact]
    public async Task Inspect_KnowsAFeedOfSharedReports()
    {
        using var file = new ScratchFile("""{"station": "a", "using": [15]}""" + "\n" + """{"station": "b", "airtime": 0.1}""");

        CommandRun run = await CommandRun.OfAsync("inspect", file.Name, "--json");

        Assert.Equal(("feed", 2), ((string?)run.Json["kind"], (int)run.Json["records"]!));
    }

    private static NetworkView ViewOf(string spectrum, string more = "") => new(
        "floor", new NetworkDirectory(1, SpecOf(spectrum, more).Settings, ["a", "b"], false) { StationNumbers = [0, 1] });

    private static Report ReportOf(string fields) => FeedLineParser.Parse($"{{{fields}}}", "a").Reports.Single();

    private static RadioReport[] Translated(NetworkView network, string fields)
    {
        Report report = ReportOf(fields);
        Assert.Null(ReportChecks.Check(report, network, new Hello()));
        return [.. RadioTranslation.ToRadioReports(report, network.Settings, "agent", "store")];
    }

    private static string Levels(RadioReport report) => string.Join(' ', report.Energy!.Dbm);
}
