using System.CommandLine;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;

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
        command.SetAction((parsed, cancellation) => RunAsync(options, parsed, cancellation));
        return command.With([.. options.All, .. ReadingOptions.ForSites]);
    }

    private static async Task RunAsync(EmulationOptions options, ParseResult parsed, CancellationToken cancellation)
    {
        EmulationSettings settings = options.ReadSettings(parsed);
        Contender contender = options.ReadContender(parsed);
        CommandEnvironment environment = CommandEnvironment.Of(parsed);
        IReadOnlyDictionary<string, Scoreboard> boards =
            await Emulation.RunAsync(settings, [contender], parsed.Servers(), environment.Progress, cancellation);
        environment.Progress.End();
        environment.Output.WriteLine(
            parsed.WantsJson() ? ScoreboardText.Json(boards[contender.Name]) : ScoreboardText.Table(boards));
    }
}
