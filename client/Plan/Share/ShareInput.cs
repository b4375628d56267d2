using System.CommandLine;
using IoTRan.Api;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Share;

/// <summary>Reads the files of plan share, each from the option that names it. One that is not given is null.</summary>
internal sealed class ShareInput(ParseResult parsed, CancellationToken cancellation)
{
    private const string Advice = "Give station,neighbour,dbm, or --stations with positions.";

    public InputFiles Files { get; } = new(parsed, cancellation);

    public NamedRows<ListedStation>? Stations(Option<string> file) => Files.Read(file, SiteListReader.ParseShared);

    public NamedRows<ScanRow>? Scans(Option<string> file, StandardBand band) =>
        Files.Read(file, input => ScanReader.Parse(Table(input), new ChannelNumbers(band)));

    public NamedRows<StationChannels>? Channels(Option<string> file, params StandardBand[] bands) =>
        Files.Read(file, input => ChannelPlanReader.Parse(Table(input), new ChannelNumbers(bands)));

    /// <param name="file">Any table of signal strengths in which stations hear each other.</param>
    /// <param name="listed">Those that are known to be stations.</param>
    public NamedRows<StationLinks>? Links(Option<string> file, IReadOnlyList<ListedStation> listed) => Files.Read(file, input =>
    {
        SignalReadings readings = ReadLevels(input);
        bool areLinks = LinksReader.Recognises(input) || LongTableReader.IsMesh(input)
            || readings.Devices.Intersect(readings.Stations).Any()
            || !readings.Devices.Concat(readings.Stations).Except(listed.Select(station => station.Site.Id)).Any();
        if (!areLinks)
        {
            throw new BadInputException(
                $"{input.Name}: no table of links between stations, as no id is both among its {readings.Devices.Count} devices, "
                + $"such as {UserText.Quote(readings.Devices[0])}, and its {readings.Stations.Count} stations, "
                + $"such as {UserText.Quote(readings.Stations[0])}.\n{Advice}");
        }

        IEnumerable<string> selves = readings.MeanLevels().Where(link => link.Device == link.Station).Select(link => link.Device);
        IEnumerable<string> warnings =
            SurveyWarnings.About(
                selves, named => $"{input.Name}: a station's link to itself is left out, for {named}.");
        StationLinks[] links = StationLinks.Of(readings, parsed.SignalSettings().Stations);
        return links.Length > 0
            ? SignalInput.Rows(input.Name, links, input.Skipped, warnings)
            : throw new BadInputException($"{input.Name}: no station is among --only-stations.");
    });

    /// <summary>Any table of signal strengths, whoever hears whom.</summary>
    public NamedRows<(string Device, string Station, double Dbm)>? Levels(Option<string> file) =>
        Files.Read(file, input => SignalInput.Rows(input.Name, [.. ReadLevels(input).MeanLevels()], input.Skipped));

    private static TextInput Table(TextInput input) => PlaceReader.Recognises(input)
        ? throw new BadInputException(
            $"{input.Name}: the output of iw or ot-ctl. Give it as {PlaceInput.Surveys.Name}.")
        : input;

    private SignalReadings ReadLevels(TextInput input)
    {
        SignalSettings settings = parsed.SignalSettings() with { AreLinks = true, Stations = IdPatterns.All };
        SignalFormat? format =
            SignalOptions.Format.In(parsed)
                ?? (LinksReader.Recognises(Table(input)) ? null : SignalFormats.Of(input, settings));
        return format switch
        {
            null => LinksReader.Read(input, settings),
            SignalFormat.Long or SignalFormat.Wide => SignalInput.ReadTable(input, format.Value, settings) is { Count: > 0 } read
                ? read
                : throw input.Skipped.NothingUsed(input.Name, "signal strength"),
            SignalFormat.Gains => throw new BadInputException($"{input.Name}: it has path gains, not levels in dBm. {Advice}"),
            _ => throw new BadInputException(
                $"{input.Name}: no table of links between stations, as it tells only how receivers hear devices.\n{Advice}"),
        };
    }
}
