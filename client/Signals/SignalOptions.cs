using System.CommandLine;
using System.Globalization;
using IoTRan.Api;
using IoTRan.Control.LoRaWan;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Signals;

/// <summary>The options that settle how signal strengths and LoRaWAN receptions are read.</summary>
internal static class SignalOptions
{
    private static readonly Option<string> OnlyStations = new("--only-stations")
    {
        Description = "Leave out the other stations, gateways or receivers. * and ? are wildcards.",
        HelpName = "ID,...",
    };

    private static readonly Option<string> NotHeard = new("--not-heard")
    {
        Description = "What a table writes for no signal. Default: a value that is clearly such a marker.",
        HelpName = "DBM,...|none",
    };

    private static readonly Option<bool> Transpose = new("--transpose") { Description = "Swap a table's devices and stations." };

    private static readonly Option<bool?> SubtractNoise = new("--subtract-noise")
    {
        Description =
            "Take the noise out of each RSSI that has an SNR. Default: true. Give false if it is out already.",
    };

    private static readonly Option<bool> GatewayEui =
        new("--gateway-eui") { Description = "Name The Things Stack's gateways by their EUI instead of their id." };

    private static readonly Option<string[]> Gateway = new("--gateway")
    {
        Description = "Counts a LoRaWAN gateway as a station of another name. Repeat it for more.",
        HelpName = "ID=STATION",
    };

    public static ChoiceOption<SignalFormat> Format { get; } =
        new("--format", "How the file says what is heard. Default: as it looks.");

    public static Option<double?> TxPowerDbm { get; } = NumberOption.Within<double>(
        "--tx-power-dbm", "P", -100, Limits.HighestLevelDbm,
        $"The power behind an RSSI. Default: {LoRaSettings.UsualPowerDbm} for LoRaWAN "
        + $"({LoRaSettings.UsualUs915PowerDbm} in US915), and otherwise 0.");

    public static Option<string> LoRaRegion { get; } = new("--region")
    {
        Description = "The LoRaWAN region whose limits apply. Default: as the uplinks or their frequencies show.",
        HelpName = string.Join('|', Region.All.Select(region => region.Name)),
    };

    public static IReadOnlyList<Option> ForGateways => [OnlyStations, Gateway, GatewayEui];

    public static IReadOnlyList<Option> ForUplinks => [TxPowerDbm, SubtractNoise, .. ForGateways];

    public static IReadOnlyList<Option> ForReceivers => [OnlyStations, NotHeard];

    public static IReadOnlyList<Option> ForTables => [Format, Transpose, .. ForReceivers];

    public static SignalSettings SignalSettings(this ParseResult parsed) => new()
    {
        NotHeard = parsed.GetValue(NotHeard) switch
        {
            null => null,
            "none" => [],
            var list => Array.ConvertAll(list.Split(','), ReadMarker),
        },
        Stations = new IdPatterns(StationList(parsed)),
        IsTransposed = parsed.GetValue(Transpose),
        AssumedPowerDbm = parsed.GetValue(TxPowerDbm) ?? 0,
        SubtractsNoise = parsed.GetValue(SubtractNoise) ?? true,
    };

    public static LoRaSettings ReceptionSettings(this ParseResult parsed) => new()
    {
        NamesGatewaysByEui = parsed.GetValue(GatewayEui),
        StationOfGateway = (parsed.GetValue(Gateway) ?? []).Select(ReadGateway).DistinctBy(each => each.Gateway).ToDictionary(),
        Stations = new IdPatterns(StationList(parsed)),
        SubtractsNoise = parsed.GetValue(SubtractNoise) ?? true,
        TxPowerDbm = parsed.GetValue(TxPowerDbm),
        Region = parsed.GetValue(LoRaRegion) is { } region ? ReadRegion(region) : null,
    };

    private static Region ReadRegion(string name) => Region.Named(name) ?? throw new BadInputException(
        $"{LoRaRegion.Name}: {UserText.Quote(name)} is not known. Give {LoRaRegion.HelpName!.Replace("|", ", ")}.");

    private static string[] StationList(ParseResult parsed) =>
        parsed.GetValue(OnlyStations)?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    private static double ReadMarker(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double dbm)
        ? dbm
        : throw new BadInputException($"{NotHeard.Name}: {UserText.Quote(text)} will not do. Give numbers, or none.");

    // The last one, since an id in base64 ends in one too.
    private static (string Gateway, string Station) ReadGateway(string text) =>
        text.LastIndexOf('=') is > 0 and int mark && StationValidator.IsUsableId(text[(mark + 1)..])
            ? (LoRaIds.Of(text[..mark]), text[(mark + 1)..])
            : throw new BadInputException($"{Gateway.Name}: {UserText.Quote(text)} will not do. Give {Gateway.HelpName}.");
}
