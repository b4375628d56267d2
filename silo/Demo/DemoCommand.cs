using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Formats;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Demo;

/// <summary>A silo and the emulator in one process. They still talk over gRPC, as a real radio would.</summary>
internal static class DemoCommand
{
    // Few enough for two slow cores to run both profiles and the emulator, with time to spare.
    private const int Stations = 50;

    public static Command Create(SiloOptions siloOptions)
    {
        var command = new Command("demo", "Emulates a network, and scores both profiles beside an uncontrolled baseline.");
        var json = new Option<bool>("--json") { Description = "Print one JSON object instead of a table." };
        var emulation = new EmulationOptions(Stations, defaultNetwork: "demo");
        emulation.AddTo(command);
        command.Options.Add(json);
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = emulation.ReadSettings(
                parsed, path => SiteList.Read(path, parsed.ReadOptions()).SitesAfterWarning(Console.Error));
            string? dataFolder = siloOptions.DataFolder(parsed);
            DirectoryInfo? temporary = dataFolder is null ? Directory.CreateTempSubdirectory("iotran-demo-") : null;
            try
            {
                SiloSettings silo =
                    siloOptions.Read(parsed, dataFolder ?? temporary!.FullName) with { IsFirstStart = true };
                Uri server = silo.AdmitSelf("demo");
                await using SiloHost host = await SiloHost.StartAsync(silo, cancellation);
                TextWriter notices = parsed.GetValue(json) ? Console.Error : Console.Out;
                notices.WriteLine($"Console:   {silo.HttpAddress}");
                notices.WriteLine($"Dashboard: {silo.DashboardAddress}   (Ctrl-C ends the demo with its scoreboard)");
                Stage stage = host.Services.GetRequiredService<RunningDemo>().Open(emulation.ReadComparison(parsed));
                settings = settings with { Stage = stage };
                IReadOnlyDictionary<string, Scoreboard> boards;
                using (var progress = ProgressLine.On(Console.Error))
                {
                    boards = await Emulation.RunAsync(
                        settings, emulation.ReadComparison(parsed), [server], progress, cancellation);
                }

                Console.WriteLine(parsed.GetValue(json) ? ScoreboardText.Json(boards) : ScoreboardText.Table(boards));
                return CommandRunner.Done;
            }
            finally
            {
                temporary?.Delete(recursive: true);
            }
        });
        return command.With(ReadingOptions.ForSites);
    }
}
