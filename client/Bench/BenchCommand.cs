using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Cli.Studies;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.Studies;
using IoTRan.Studies.Bench;
using IoTRan.Studies.Joined;

namespace IoTRan.Cli.Bench;

/// <summary>iotran bench: plays the user's world in several ways and from several seeds, in virtual time.</summary>
internal static class BenchCommand
{
    private const string DefaultFolder = "bench";
    private const int UsualStations = 10;

    // The rest are in the files.
    private static readonly string[] ShownWithDevices = ["lost", "interference", "period"];
    private static readonly string[] ShownWithout = ["found", "missed", "held", "held-busy", "utility"];

    private static readonly Option<string> Folder = new(OutputFile.OptionName)
    {
        Description = $"The folder for the tables and plots, which replace earlier ones. Default: {DefaultFolder}.",
        HelpName = "DIR",
    };

    private static readonly Option<int?> Seeds = NumberOption.Within(
        "--seeds", "N", 1, 1000, $"How many runs to make, counting up from --seed. Default: {BenchStudy.UsualSeeds}.");

    public static Command Create()
    {
        var world = new EmulationOptions(UsualStations);
        var command = new Command("bench", "Compare our methods and yours at your sites, over seeds. Needs no silo.");
        command.SetLongAction((parsed, cancellation) => Run(parsed, world.ReadSettings(parsed), cancellation));
        return command.With(
            [.. BenchOptions.All, Seeds, Folder, CommonOptions.Json, .. world.OfWorld, .. ReadingOptions.ForSites]);
    }

    private static void Run(ParseResult parsed, EmulationSettings settings, CancellationToken cancellation)
    {
        Way[] ways = BenchOptions.ReadWays(parsed, settings.Devices);
        LoadSweep sweep = BenchOptions.ReadSweep(parsed, settings.Devices);
        var study = new BenchStudy(settings, ways, sweep);
        study.CheckWays(cancellation);
        WarnOfUnlikeSharing(parsed, ways, settings.Devices);
        string folder = parsed.GetValue(Folder) ?? DefaultFolder;
        OutputFolder.Make(folder);
        OutputFile FileNamed(string name) => new(parsed, Path.Combine(folder, name));
        (OutputFile runs, OutputFile means) = (FileNamed("runs.csv"), FileNamed("means.csv"));

        var whole = new StudyRun(StudySize.Full, settings.World.Seed, cancellation) { Runs = parsed.GetValue(Seeds) };
        string seeds = Words.Count(whole.RunsOf(study), "seed");
        void ShowDone(int done) => parsed.ShowProgress($"{done} of {seeds} done");
        ShowDone(0);
        double[] loads = study.HasLoad ? sweep.Loads : [];
        var result = new BenchResult(StudyRunner.Repeat(study, whole, ShowDone), loads is [var only] ? only : null);

        parsed.ShowProgress("drawing");
        string[] names = Array.ConvertAll(ways, way => way.Name);
        var capacity = new CapacityReport(names, result.Capacities);
        (OutputFile File, Action<Stream, CancellationToken> Write) Plot(Chart chart, IEnumerable<Point> points) =>
            (FileNamed(chart.Name + OutputFile.Png), (stream, _) => stream.Write(ChartImage.Png(chart, [.. points])));

        var plots = capacity.Bars.Concat(result.Figures).GroupBy(point => point.Place.Chart, Plot).ToArray();
        OutputFile.WriteAll([(runs, result.Runs.WriteCsv), (means, result.Means.WriteCsv), .. plots], cancellation);

        string[] shown = settings.Devices.HasDevices ? ShownWithDevices : ShownWithout;
        parsed.Print(
            new JsonObject
            {
                ["stations"] = settings.World.StationCount,
                ["seeds"] = study.SeedsOf(whole).ToJsonArray(),
                ["ways"] = names.ToJsonArray(),
                ["loads"] = loads.ToJsonArray(),
                ["capacity"] = study.HasLoad ? capacity.ToJson() : null,
                ["means"] = result.Means.ToJson(),
                ["tables"] = new JsonArray(runs.Name, means.Name),
                ["plots"] = plots.Select(plot => plot.File.Name).ToJsonArray(),
            },
            [
                $"{Words.Count(settings.World.StationCount, "station")}, {seeds} from {whole.Seed}"
                    + (whole.RunsOf(study) > 1 ? ": means, +- their 95% confidence interval." : "."),
                .. study.HasLoad ? capacity.Summary() : [],
                .. StudyTable.Summary([.. result.Figures.Where(point => shown.Contains(point.Place.Chart.Name))]),
                "",
                $"Wrote {runs.Name}, {means.Name} and {Words.Count(plots.Length, "plot")}.",
            ]);
    }

    // Naming an allocator also ends reuse, and the user would put the whole difference down to the allocator.
    private static void WarnOfUnlikeSharing(ParseResult parsed, Way[] ways, DeviceMix devices)
    {
        Way? reusing =
            Array.Find(ways, way => way.Contender.Sharing is null && way.Contender.ReusesChannelsFor(devices));
        Way? exclusive = Array.Find(ways, way =>
            way.Contender is { Name: "tuned", Sharing: null } && !way.Contender.ReusesChannelsFor(devices));
        if (reusing is not null && exclusive is not null && ways.All(way => way.Contender.Sharing != "exclusive"))
        {
            parsed.Warn(
                $"stations reuse channels under \"{reusing.Name}\", but not under \"{exclusive.Name}\". "
                + "To compare like with like, add --method tuned,sharing=exclusive.");
        }
    }
}
