using System.CommandLine;
using IoTRan.Formats;

namespace IoTRan.Cli.Inspect;

/// <summary>A kind of input that iotran inspect knows.</summary>
/// <param name="Name">As "kind" and --kind have it. Kinds that are written in different ways may share one.</param>
/// <param name="Recognises">Judges by the input's start, and uses nothing up.</param>
/// <param name="Read">Reads to the end, and counts what it leaves out in the input's tally.</param>
internal sealed record InputKind(
    string Name, Func<TextInput, bool> Recognises, Func<TextInput, ParseResult, Findings> Read)
{
    public static InputKind LoRaWan { get; } = new("lorawan", LoRaFindings.Recognises, LoRaFindings.Read);

    /// <summary>The first to recognise an input reads it. Other tables have positions and channels too.</summary>
    /// <remarks>
    /// To add a kind, write a reader in IoTRan.Formats that takes a TextInput, with BlockTable if it is a table, and
    /// list it above any kind that is less particular. Commands call it through parsed.Read, which applies the user's
    /// options. Give it a sample in samples/, a place in RandomDamageTests, and a row in docs/formats.md.
    /// </remarks>
    public static IReadOnlyList<InputKind> All { get; } =
    [
        new("network", HasAnyField("spectrum", "stations"), (input, _) => SiteFindings.OfNetwork(input)),
        new("uplink", HasAnyField("classes", "aggregators"), (input, _) => SiteFindings.OfUplink(input)),
        new("sites", GeoJsonPoints.Recognises, (input, _) => SiteFindings.OfSites(input)),
        new("feed", FeedLineParser.Recognises, (input, _) => ChannelFindings.OfFeed(input)),
        new("survey", PlaceReader.Recognises, (input, _) => ChannelFindings.OfSurvey(input)),
        new("sweep", SweepFindings.Recognises, SweepFindings.Read),
        new("links", LinksReader.Recognises, SignalFindings.OfLinks),
        new("energy", HasColumns(EnergyReader.Columns), (input, _) => ChannelFindings.OfEnergy(input)),
        new("energy", ChannelFindings.AreScans, (input, _) => ChannelFindings.OfScans(input)),
        new("rewards", HasColumns(RewardsReader.Columns), (input, _) => ChannelFindings.OfRewards(input)),
        new("truth", HasColumns(TruthReader.Columns), (input, _) => ChannelFindings.OfTruth(input)),
        LoRaWan,
        new("positions", PositionsReader.Recognises, (input, _) => SiteFindings.OfPositions(input)),
        new("pairs", HasColumns(AccessColumns.Pairs), (input, _) => ActivityFindings.OfPairs(input)),
        new("rates", HasColumns(AccessColumns.Rates), (input, _) => ActivityFindings.OfRates(input)),
        new("gains", SignalFindings.Recognises, SignalFindings.Read),
        new("activity", ActivityFindings.Recognises, ActivityFindings.Read),
        new("sites", SiteFindings.IsTable, (input, _) => SiteFindings.OfSites(input)),
        new("plan", SpectrumPlans.NamesChannels, (input, _) => ChannelFindings.OfPlan(input)),
    ];

    private static Func<TextInput, bool> HasAnyField(params string[] names) =>
        input => JsonStart.FieldsOf(input.Start).Overlaps(names);

    private static Func<TextInput, bool> HasColumns(BlockColumn[] columns) =>
        input => BlockTable.Find(input, columns) is not null;
}
