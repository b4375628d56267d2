using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Demo;

/// <summary>A silo and the emulator in one process. They still talk over gRPC, as a real radio would.</summary>
internal static class DemoCommand
{
    // Few enough for two slow cores to run both profiles and the emulator, with time to spare.
    private const int Stations = 50;

    public static Command Create(SiloOptions siloOptions)
    {
        var command = new Command(
            "demo", "Emulates a network, and scores both profiles beside radios that have no controller.");
        var json = new Option<bool>("--json") { Description = "Print one JSON object instead of a table." };
        var emulation = new EmulationOptions(Stations, defaultNetwork: "demo");
        command.SetAction(async (parsed, cancellation) =>
        {
            CommandEnvironment environment = CommandEnvironment.Of(parsed);
            EmulationSettings settings = emulation.ReadSettings(parsed);
            IReadOnlyList<Contender> contenders = emulation.ReadComparison(parsed);
            string? dataFolder = siloOptions.DataFolder(parsed);
            DirectoryInfo? temporary = dataFolder is null ? Directory.CreateTempSubdirectory("iotran-demo-") : null;
            try
            {
                SiloSettings silo =
                    siloOptions.Read(parsed, dataFolder ?? temporary!.FullName) with { IsFirstStart = true };
                Uri server = silo.AdmitSelf("demo");
                await using SiloHost host = await SiloHost.StartAsync(silo, cancellation);
                TextWriter notices = parsed.GetValue(json) ? environment.Error : environment.Output;
                notices.WriteLine($"Console:   {silo.HttpAddress}");
                notices.WriteLine($"Dashboard: {silo.DashboardAddress}   (Ctrl-C ends the demo with its scoreboard)");
                settings = settings with { Control = host.Services.GetRequiredService<RunningDemo>().Open(contenders) };
                IReadOnlyDictionary<string, Scoreboard> boards =
                    await Emulation.RunAsync(settings, contenders, [server], environment.Progress, cancellation);
                environment.Progress.End();
                environment.Output.WriteLine(
                    parsed.GetValue(json) ? ScoreboardText.Json(boards) : ScoreboardText.Table(boards));
            }
            finally
            {
                temporary?.Delete(recursive: true);
            }
        });
        return command.With([.. emulation.All, json, .. ReadingOptions.ForSites]);
    }
}
