using System.CommandLine;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Formats;

namespace IoTRan.Cli.Emulate;

internal static class EmulateCommand
{
    public static Command Create()
    {
        var command = new Command("emulate", "Run emulated radios against a silo, and score it against the truth.")
        {
            CommonOptions.Server,
            CommonOptions.Json,
        };
        var options = new EmulationOptions();
        options.AddTo(command);
        command.SetAction((parsed, cancellation) => RunAsync(options, parsed, cancellation));
        return command.With(ReadingOptions.ForSites);
    }

    private static async Task RunAsync(EmulationOptions options, ParseResult parsed, CancellationToken cancellation)
    {
        TextWriter error = parsed.InvocationConfiguration.Error;
        EmulationSettings settings =
            options.ReadSettings(parsed, path => SiteList.Read(path, parsed.ReadOptions()).SitesAfterWarning(error));
        Contender contender = options.ReadContender(parsed);
        IReadOnlyDictionary<string, Scoreboard> scoreboards;
        using (var progress = ProgressLine.On(error))
        {
            scoreboards = await Emulation.RunAsync(settings, [contender], parsed.Servers(), progress, cancellation);
        }

        parsed.InvocationConfiguration.Output.WriteLine(
            parsed.WantsJson() ? ScoreboardText.Json(scoreboards[contender.Name]) : ScoreboardText.Table(scoreboards));
    }
}
