using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Studies;
using IoTRan.Commands;
using IoTRan.Radio;
using IoTRan.Studies;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;
using SkiaSharp;

namespace IoTRan.Tests.Studies;

public sealed class FrameworkTests : IDisposable
{
    private static readonly Chart Line = new("line", "A line", "x (m)", "y (s)") { IsLogX = true, LogFloor = 1e-3 };
    private static readonly Chart Bars = new("bars", "Some bars", "Kind", "y (s)");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Spread_IsTheSampleDeviation_OfTheValuesThatExist()
    {
        double?[] values = [1, 1, null, 1, double.NaN, 9];

        Point[] points = Point.Summarise([Line.At("a", 2, 7), .. values.Select(value => Line.At("a", 1, value))]);

        Assert.Equal((3, 4, 1, 9, 4), (points[0].Mean, points[0].Deviation, points[0].Least, points[0].Most, points[0].Runs));
        Assert.Equal((1, 7), points[0].Spread);
        Assert.Equal((7, null, 1), (points[1].Mean, points[1].Deviation, points[1].Runs));
    }

    [Fact]
    public void Runs_GiveTheSameInParallelAsInSequence_AndEachHasItsOwnSeed()
    {
        var whole = new StudyRun(StudySize.Full, Seed: 3, default);

        Point[] parallel = StudyRunner.Run(new Made(Noise), whole);

        Assert.Equal(StudyRunner.Run(new Made(Noise, runsAlone: true), whole), parallel);
        Assert.All(parallel, point => Assert.InRange(point.Deviation!.Value, 0.25, 0.33));
    }

    [Fact]
    public void MeasuringAPlaceTwice_IsRefused() => Assert.Throws<InvalidOperationException>(() =>
        StudyRunner.Run(new Made(_ => [Bars.At("a", 1), Bars.At("a", 2)]), new StudyRun(StudySize.Quick, Seed: 1, default)));

    [Fact]
    public async Task Command_WritesATableThatTheSeedRepeats_AndAPlotForEachChart()
    {
        async Task<string> TableAsync(params string[] options)
        {
            CommandRun run = await RunAsync(new Made(Noise), default, [.. options, "--json"]);
            return await File.ReadAllTextAsync((string)run.Json["table"]!);
        }

        string table = await TableAsync();

        Assert.Equal(table, await TableAsync("--seed", "1"));
        Assert.NotEqual(table, await TableAsync("--seed", "2"));
        Assert.StartsWith(
            "plot,series,x_label,x,y_label,mean,deviation,least,most,runs,low95,high95\nline,a,x (m),1,y (s),0.",
            table);
        static double[] LastRow(string csv) => [.. csv.Split('\n')[^2].Split(',')[^7..].Select(double.Parse)];
        double[] row = LastRow(table);
        Assert.Equal((4, 200), (row[4], LastRow(await TableAsync("--full"))[4]));
        Assert.Equal(3, LastRow(await TableAsync("--full", "--seeds", "3"))[4]);

        // Student's t for three degrees of freedom is 3.182.
        Assert.Equal(row[0] + (3.182 * row[1] / 2), row[6], tolerance: 1e-3 * row[1]);
        Assert.Equal(
            ["made-bars.png", "made-line.png", "made.csv"], Directory.GetFiles(_folder.Path).Select(Path.GetFileName).Order());
        foreach (string plot in Directory.GetFiles(_folder.Path, "*.png"))
        {
            using var image = SKBitmap.Decode(plot);
            Assert.Contains(SKColor.Parse("#1f77b4"), image.Pixels);
        }
    }

    [Fact]
    public async Task AStop_LeavesTheEarlierFilesAsTheyWere()
    {
        string earlier = _folder.Write("made.csv", "earlier");
        using var stop = new CancellationTokenSource();
        IEnumerable<Measurement> Stopping(StudyRun run)
        {
            stop.Cancel();
            return Noise(run);
        }

        CommandRun run = await RunAsync(new Made(Stopping), stop.Token);

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Equal([earlier], Directory.GetFiles(_folder.Path));
        Assert.Equal("earlier", await File.ReadAllTextAsync(earlier));
    }

    [Fact]
    public async Task APlotThatCannotBeWritten_LeavesNoTable()
    {
        Directory.CreateDirectory(Path.Combine(_folder.Path, "made-bars.png"));

        CommandRun run = await RunAsync(new Made(Noise), default);

        Assert.Equal(2, run.ExitCode);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Theory]
    [InlineData("study", "Name a study.")]
    [InlineData("study nothing", "See: iotran study list")]
    [InlineData("study uplink", "Give one of: uplink-server, ")]
    public async Task AWrongName_SaysWhatToGive(string line, string expected)
    {
        CommandRun run = await CommandRun.OfAsync(line.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public async Task EveryListedStudy_HasItsOwnName_AndIsInTheManual()
    {
        JsonNode listed = (await CommandRun.OfAsync("study", "list", "--json")).Json;
        string[] names = [.. listed["studies"]!.AsArray().Select(name => (string)name!)];
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText));

        Assert.Equal(Catalogue.All.Count, names.Distinct().Count());
        Assert.All(names, name => Assert.Matches("^(spectrum|slots|access|uplink|network)(-|$)", name));
        Assert.All(names, name => Assert.True(manual.Contains(name), $"No page of docs/ names {name}."));
    }

    private static IEnumerable<Measurement> Noise(StudyRun run)
    {
        Random random = Seeds.Stream(run.Seed);
        return [Line.At("a", 1, random.NextDouble()), Line.At("a", 10, random.NextDouble()), Bars.At("b", random.NextDouble())];
    }

    private async Task<CommandRun> RunAsync(Study study, CancellationToken stop, params string[] options)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = await CommandRunner.RunAsync(
            new RootCommand { StudyCommand.Create([study]) }, ["study", study.Name, "--out", _folder.Path, .. options],
            new() { Output = output, Error = error }, stop);
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }

    private sealed class Made(Func<StudyRun, IEnumerable<Measurement>> measure, bool runsAlone = false) : Study
    {
        public override string Name => "made";

        public override string Summary => "For tests.";

        public override Sized<int> Runs => new(1, 4, 200);

        public override bool RunsAlone => runsAlone;

        public override IEnumerable<Measurement> Measure(StudyRun run) => measure(run);
    }
}
