using System.CommandLine;
using System.Globalization;
using IoTRan.Api;
using IoTRan.Emulator.Devices;
using IoTRan.Radio;
using IoTRan.Studies.Joined;

namespace IoTRan.Cli.Bench;

/// <summary>The options that say which ways play, at which loads and for how long.</summary>
internal static class BenchOptions
{
    private const string UsualLoads = "0.5,1,2,4";
    private const double LeastLoad = 0.001;
    private const double MostLoad = 100;
    private const double UsualSettleSeconds = 14;
    private const double UsualScoredSeconds = 7;
    private const double MostSeconds = 100_000;

    private static readonly Option<string[]> Methods = new("--method")
    {
        Description = $"A way to run the network. Repeatable. Default: {string.Join(", ", WayParser.Usual)}. "
            + $"Changes follow tuned or paper, as in tuned,slots=sig-sdp: {WayParser.Choices}.",
        HelpName = "WAY",
    };

    private static readonly Option<string> Loads = new("--loads", "--load")
    {
        Description = $"How often event-driven devices wake, in multiples of the usual. Default: {UsualLoads}.",
        HelpName = "X,X",
    };

    private static readonly Option<double?> Settle = NumberOption.Within(
        "--settle-seconds", "S", 0, MostSeconds,
        $"Virtual time before each load is scored. A load above 1 divides it. Default: {UsualSettleSeconds}.");

    private static readonly Option<double?> Scored = NumberOption.Within(
        "--seconds", "S", 0.1, MostSeconds,
        $"Virtual time for which each load is scored. A load above 1 divides it. Default: {UsualScoredSeconds}.");

    public static IEnumerable<Option> All => [Methods, .. ProgramOptions.All, Loads, Settle, Scored];

    public static Way[] ReadWays(ParseResult parsed, DeviceMix devices)
    {
        Dictionary<string, ProgramStart> programs = ProgramOptions.Read(parsed);
        string[] texts = parsed.GetValue(Methods) is [_, ..] given ? [.. given.Distinct()] : WayParser.Usual;
        WayParser[] parsers = Array.ConvertAll(texts, text => new WayParser(text, programs, devices));
        Way[] ways = Array.ConvertAll(parsers, parser => parser.Read());
        return programs.Keys.Except(parsers.SelectMany(parser => parser.ProgramsUsed)).FirstOrDefault() is { } idle
            ? throw new BadInputException(
                $"--program {idle}: no way uses it. Add --method channels={idle}, slots={idle} or preambles={idle}.")
            : ways;
    }

    public static LoadSweep ReadSweep(ParseResult parsed, DeviceMix devices)
    {
        string? loads = parsed.GetValue(Loads);
        if (devices.Events is null && loads is not null)
        {
            throw new BadInputException(
                "--loads: the world has no event-driven devices. Leave it out, or give --devices N.");
        }

        return new LoadSweep(
            devices.Events is null ? [1] : [.. (loads ?? UsualLoads).Split(',').Select(ReadLoad).Distinct().Order()],
            parsed.GetValue(Settle) ?? UsualSettleSeconds,
            parsed.GetValue(Scored) ?? UsualScoredSeconds);
    }

    private static double ReadLoad(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double load) && load is >= LeastLoad and <= MostLoad
            ? load
            : throw new BadInputException(
                $"--loads: {UserText.Quote(text)} will not do. "
                + $"Give numbers from {LeastLoad} to {MostLoad}, such as {UsualLoads}.");
}
