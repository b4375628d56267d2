using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Maps;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Studies;

namespace IoTRan.Cli.Studies;

/// <summary>iotran study: reruns an experiment, and writes its table and plots.</summary>
internal static class StudyCommand
{
    private const string DefaultFolder = "studies";

    private static readonly Argument<string> StudyName = new("NAME")
    {
        Description = "One of those that \"iotran study list\" shows.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Folder = new(OutputFile.OptionName)
    {
        Description = $"The folder for NAME.csv and the plots, which replace earlier ones. Default: {DefaultFolder}.",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Full = new("--full") { Description = "The full size, which takes minutes." };

    private static readonly Option<int?> Stations = NumberOption.Within(
        "--stations", "N", 1, StationValidator.MostStations, "For the network studies. Default: by the size.");

    private static readonly Option<int?> Seeds = NumberOption.Within(
        "--seeds", "N", 1, 1000, "How many runs to make, each from its own seed. Default: by the size.");

    public static Command Create() => Create(Catalogue.All);

    public static Command Create(IReadOnlyList<Study> studies)
    {
        var list = new Command("list", "Name the studies, and say what each reruns.");
        list.SetAction(parsed => parsed.Print(
            new JsonObject { ["studies"] = studies.Select(study => study.Name).ToJsonArray() },
            Summaries.Columns(["study", "what it reruns"], studies.Select(string[] (study) => [study.Name, study.Summary]))));

        var command = new Command("study", "Rerun an experiment, and write its table and plots. Needs no silo.")
        {
            StudyName, Folder, Full, Stations, Seeds, CommonOptions.Seed, CommonOptions.Json, list,
        };
        command.SetLongAction((parsed, cancellation) => Run(parsed, Find(studies, parsed.GetValue(StudyName)), cancellation));
        return command;
    }

    private static Study Find(IReadOnlyList<Study> studies, string? name)
    {
        if (studies.FirstOrDefault(study => study.Name == name) is { } found)
        {
            return found;
        }

        string problem = name?.Split('-')[0] + "-";
        string[] near =
            [.. studies.Select(study => study.Name).Where(each => each.StartsWith(problem, StringComparison.Ordinal))];
        string fault = name is null ? "Name a study." : $"There is no study {UserText.Quote(name)}.";
        throw new BadInputException(
            near.Length > 0 ? $"{fault} Give one of: {string.Join(", ", near)}." : $"{fault} See: iotran study list");
    }

    private static void Run(ParseResult parsed, Study study, CancellationToken cancellation)
    {
        var whole = new StudyRun(
            parsed.GetValue(Full) ? StudySize.Full : StudySize.Quick, parsed.GetValue(CommonOptions.Seed), cancellation)
        {
            Stations = parsed.GetValue(Stations),
            Runs = parsed.GetValue(Seeds),
        };
        if (whole.Stations is not null && study.UsualStations is null)
        {
            throw new BadInputException($"{study.Name} has the stations of its paper. Leave out {Stations.Name}.");
        }

        string folder = parsed.GetValue(Folder) ?? DefaultFolder;
        OutputFolder.Make(folder);
        OutputFile FileEnding(string ending) => OutputFile.WithoutInputs(Path.Combine(folder, study.Name + ending));
        OutputFile csv = FileEnding(OutputFile.Csv);
        int runs = whole.RunsOf(study);
        void ShowDone(int done) => parsed.ShowProgress($"{done} of {Words.Count(runs, "run")} done");
        ShowDone(0);
        Point[] points = StudyRunner.Run(study, whole, ShowDone);

        parsed.ShowProgress("drawing");
        FigureTable table = StudyTable.Of(points);
        (OutputFile File, Action<Stream, CancellationToken> Write) Plot(string name, Func<byte[]> draw) =>
            (FileEnding($"-{name}{OutputFile.Png}"), (stream, _) => stream.Write(draw()));

        var plots = points.GroupBy(point => point.Place.Chart)
            .Select(chart => Plot(chart.Key.Name, () => ChartImage.Png(chart.Key, [.. chart])))
            .Concat(study.Pictures(whole)
                .Select(each => Plot(each.Name, () => MapImage.Png(each.Map, each.Sensors, each.Title, each.ValueLabel))))
            .ToArray();
        OutputFile.WriteAll([(csv, table.WriteCsv), .. plots], cancellation);

        string size = whole.Size.ToName();
        var json = new JsonObject
        {
            ["study"] = study.Name,
            ["size"] = size,
            ["seed"] = whole.Seed,
            ["runs"] = runs,
            ["table"] = csv.Name,
            ["plots"] = plots.Select(plot => plot.File.Name).ToJsonArray(),
            ["points"] = table.ToJson(),
        };
        foreach (Headline headline in study.Headlines(points))
        {
            json[headline.Name] =
                headline.Points.ToJsonObject(point => point.Place.Category ?? point.Place.Series, point => point.Mean);
        }

        string spread = study.ShowsIntervals ? "their 95% confidence interval" : "their deviation";
        parsed.Print(
            json,
            [
                $"{study.Name}, {size} size, seed {whole.Seed}: means of {Words.Count(runs, "run")}, +- {spread}.",
                .. StudyTable.Summary(points),
                "",
                $"Wrote {csv.Name}, and {Words.Count(plots.Length, "plot")} beside it.",
            ]);
    }
}
