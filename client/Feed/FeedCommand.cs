using System.CommandLine;
using IoTRan.Adapters.Mqtt;
using IoTRan.Api;
using IoTRan.Cli.Adapters;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran feed: makes a radio of any program that can print a line.</summary>
internal static class FeedCommand
{
    private static readonly Argument<string> Input = new("FILE")
    {
        Description = "JSON lines, the output of rtl_power, hackrf_sweep or soapy_power, or LoRaWAN uplinks, also as a folder. "
            + "- is standard input, and mqtt://HOST:PORT or mqtts://HOST:PORT a broker.",
    };

    private static readonly Option<string> Station = new("--station")
    {
        Description = "The station that made a sweep, or that sends the JSON lines that name none.",
        HelpName = "S",
    };

    private static readonly Option<double?> OffsetDb = new("--offset-db")
    {
        Description = "Added to every level, to turn a receiver's own scale into dBm. "
            + "Without it, a sweep is judged against its noise floor.",
        HelpName = "X",
    };

    private static readonly Option<string> Speed = new("--speed")
    {
        Description = "Replays a recording this many times faster than it was made. Default: 1 for a file, max for a pipe.",
        HelpName = "N|max",
    };

    private static readonly Option<bool> Allocator = new("--allocator")
    {
        Description = "Be only the external allocator: print every station's verdicts, and send what they want.",
    };

    private static readonly Option<bool> Sensor = new("--sensor")
    {
        Description = "Be only a second receiver: add measurements to those of the stations' own radios, which stay in charge.",
    };

    private static readonly Option<double?> ForgetHours = NumberOption.Within(
        "--forget-hours", "H", 0.001, 100_000,
        $"Drop a LoRaWAN device that is unheard for so long. Default: {FeedSettings.UsualForgetHours}.");

    private static readonly Option<string[]> UplinkTopics = new("--uplinks")
    {
        Description = "The topics of LoRaWAN uplinks on a broker, or none. It may be repeated. "
            + "Default: ChirpStack's and The Things Stack's.",
        HelpName = "TOPIC",
    };

    public static Command Create()
    {
        var command = new Command("feed", "Send radios' reports to a network, and print its decisions as JSON lines.")
        {
            CommonOptions.NetworkName, Input, Station, OffsetDb, Speed, Allocator, Sensor, CommonOptions.Server,
            CommonOptions.Json,
        };
        command.SetAction(RunAsync);
        return command.With([
            .. SweepOptions.All, ReadingOptions.Encoding, .. SignalOptions.ForUplinks, TimeOptions.SlotSeconds,
            ForgetHours, SignalOptions.LoRaRegion, UplinkTopics, .. BrokerOptions.All]);
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(Input);
        BrokerAddress? broker = BrokerAddress.Resembles(path) ? parsed.Broker(path) : null;

        // Opening a named pipe waits for its writer, and Ctrl-C must end that wait.
        await using Stream source = broker is not null || Directory.Exists(path)
            ? Stream.Null
            : await Task.Run(() => InputFile.Open(path, parsed.ReadOptions()), cancellation).WaitAsync(cancellation);
        bool isRecording = broker is null && path != InputFile.StandardInput && source.CanSeek;
        var settings = new FeedSettings(
            parsed.Servers(),
            parsed.GetRequiredValue(CommonOptions.NetworkName),
            broker?.ToString() ?? InputFile.NameOf(path),
            isRecording,
            ReadStation(parsed.GetValue(Station)),
            ReadOffset(parsed.GetValue(OffsetDb) ?? 0),
            ReadSpeed(parsed.GetValue(Speed) ?? (isRecording ? "1" : "max")),
            parsed.GetValue(Allocator))
        {
            IsSensorOnly = parsed.GetValue(Sensor),
            Reading = parsed.ReadOptions(),
            Sweep = SweepOptions.Read(parsed, parsed.GetValue(OffsetDb)),
            Receptions = parsed.ReceptionSettings() with { DefaultStation = parsed.GetValue(Station) },
            SlotLength = parsed.SlotLength(LoRaSettings.UsualSlot),
            ForgetAfter = TimeSpan.FromHours(parsed.GetValue(ForgetHours) ?? FeedSettings.UsualForgetHours),
            PacesUplinks = parsed.GetValue(Speed) is not (null or "max"),
            UplinksPath = isRecording && (Directory.Exists(path) || HoldsUplinks(path, parsed)) ? path : null,
        };

        InvocationConfiguration console = parsed.InvocationConfiguration;
        TextWriter output = StandardOutput.Of(parsed);
        await (broker is null
            ? FeedSession.RunAsync(settings, source, output, console.Error, cancellation)
            : BrokerFeed.RunAsync(settings, broker, ReadUplinkTopics(parsed), output, console.Error, cancellation));
    }

    private static string[] ReadUplinkTopics(ParseResult parsed) => parsed.GetValue(UplinkTopics) switch
    {
        null or [] => FeedTopics.Uplinks,
        ["none"] => [],
        var topics when Array.Find(topics, topic => !FeedTopics.IsFilter(topic)) is { } bad =>
            throw new BadInputException(
                $"--uplinks: {UserText.Quote(bad)} is not a topic. A + is a whole level, and a # the last ones."),
        var topics => [.. topics.Distinct()],
    };

    private static bool HoldsUplinks(string path, ParseResult parsed)
    {
        using var input = TextInput.Open(path, parsed.ReadOptions());
        return LoRaFiles.Recognises(input);
    }

    private static string? ReadStation(string? id) => id is null || StationValidator.IsUsableId(id)
        ? id
        : throw new BadInputException($"--station: {UserText.Quote(id)} is not an id. Give one from the network file.");

    private static double ReadOffset(double offsetDb) => double.IsFinite(offsetDb)
        ? offsetDb
        : throw new BadInputException($"--offset-db: {offsetDb} is not a level. Give a number of decibels.");

    private static double ReadSpeed(string text) => PlainNumber.Read(text) switch
    {
        _ when text == "max" => double.PositiveInfinity,
        > 0 and double speed => speed,
        _ => throw new BadInputException(
            $"--speed: {UserText.Quote(text)} is not a speed. Give a number above 0, or max."),
    };
}
