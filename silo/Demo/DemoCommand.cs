using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;
using IoTRan.Silo.Hosting;
using IoTRan.WebConsole.Demo;

namespace IoTRan.Silo.Demo;

/// <summary>The emulator with its silos. They talk over gRPC, as a real radio would, even within one process.</summary>
internal sealed class DemoCommand(SiloOptions siloOptions)
{
    // Few enough for two slow cores to run both profiles and the emulator in real time.
    private const int Stations = 200;

    // Messages between silos cost several times as much, and all the silos share those cores.
    private const int StationsOnCluster = 80;

    private readonly EmulationOptions _emulation = new(Stations, defaultNetwork: "demo");
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object instead of a table." };

    private readonly Option<int?> _silos = NumberOption.Within(
        "--silos", "N", 1, 9,
        "Run a cluster of so many silo processes, the first of them on the ports given. "
        + $"A city then has {StationsOnCluster} stations by default.");

    public Command Create()
    {
        var command = new Command(
            "demo", "Emulates a network, and scores both profiles beside radios that have no controller.");
        command.SetAction((parsed, cancellation) => parsed.GetValue(_silos) is { } count
            ? RunOnClusterAsync(parsed, count, cancellation)
            : RunInOneProcessAsync(parsed, cancellation));
        return command.With([_silos, .. _emulation.All, _json, .. ReadingOptions.ForSites]);
    }

    private async Task RunInOneProcessAsync(ParseResult parsed, CancellationToken cancellation)
    {
        EmulationSettings settings = _emulation.ReadSettings(parsed);
        IReadOnlyList<Contender> contenders = _emulation.ReadComparison(parsed);
        string? dataFolder = siloOptions.DataFolder(parsed);
        DirectoryInfo? temporary = dataFolder is null ? Directory.CreateTempSubdirectory("iotran-demo-") : null;
        try
        {
            SiloSettings silo = siloOptions.Read(parsed, dataFolder ?? temporary!.FullName) with { IsFirstStart = true };
            Uri server = silo.AdmitSelf("demo");
            await using SiloHost host = await SiloHost.StartAsync(silo, cancellation);
            settings = settings with { Control = host.Services.GetRequiredService<RunningDemo>().Open(contenders) };
            await EmulateAsync(parsed, settings, contenders, silo, [server], cancellation);
        }
        finally
        {
            temporary?.Delete(recursive: true);
        }
    }

    private async Task RunOnClusterAsync(ParseResult parsed, int count, CancellationToken cancellation)
    {
        var demo = new RunningDemo();
        IReadOnlyList<Contender> contenders = _emulation.ReadComparison(parsed);
        EmulationSettings settings =
            _emulation.ReadSettings(parsed, StationsOnCluster) with { Control = demo.Open(contenders) };
        if (siloOptions.DataFolder(parsed) is not null)
        {
            throw new BadInputException("--data is for one silo. With --silos the data is in memory, or in --redis.");
        }

        SiloSettings first = siloOptions.Read(parsed, dataFolder: "");
        if (!first.Keyring.CanFormCluster)
        {
            throw SiloOptions.NoClusterToken();
        }

        ProgressLine progress = CommandEnvironment.Of(parsed).Progress;
        progress.OnNotice(count == 1 ? "Starting a silo." : $"Starting {count} silos.");
        await using var cluster = new DemoCluster(first, demo);
        await cluster.StartAsync(count, siloOptions.SharedArguments(parsed), progress.OnNotice, cancellation);
        foreach (SiloView silo in demo.Silos.Select(each => each.View()))
        {
            NoticesOf(parsed).WriteLine($"{silo.Name}:     {silo.Console}   (process {silo.Pid})");
        }

        await EmulateAsync(parsed, settings, contenders, first, cluster.Servers, cancellation);
    }

    private async Task EmulateAsync(
        ParseResult parsed, EmulationSettings settings, IReadOnlyList<Contender> contenders, SiloSettings silo,
        Uri[] servers, CancellationToken cancellation)
    {
        string network = contenders[0].Network!;
        string inject = OwnProgram.CommandLine(["inject", network, .. siloOptions.AddressArguments(parsed)]);
        NoticesOf(parsed).WriteLine($"""
            Console:   {silo.HttpAddress}
            Dashboard: {silo.DashboardAddress}   (convergence, beside the grain traffic)
            To inject a loud signal over gRPC, beside the emulator's measurements, run this in another terminal:
                {inject}
            It says when the station has left those channels. See that at {silo.HttpAddress}networks/{network}/events
            Ctrl-C ends the demo with its scoreboard.
            """);
        CommandEnvironment environment = CommandEnvironment.Of(parsed);
        IReadOnlyDictionary<string, Scoreboard> boards =
            await Emulation.RunAsync(settings, contenders, servers, environment.Progress, cancellation);
        environment.Progress.End();
        environment.Output.WriteLine(parsed.GetValue(_json) ? ScoreboardText.Json(boards) : ScoreboardText.Table(boards));
    }

    private TextWriter NoticesOf(ParseResult parsed) =>
        parsed.GetValue(_json) ? parsed.InvocationConfiguration.Error : parsed.InvocationConfiguration.Output;
}
