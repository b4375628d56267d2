using System.Globalization;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Bench;

/// <summary>Runs the bench on three stations for a few virtual seconds, in a folder of its own.</summary>
internal sealed class SmallBench : IDisposable
{
    public ScratchFolder Folder { get; } = new();

    public string[] Arguments(string options) =>
    [
        "bench", "--stations", "3", "--settle-seconds", "4", "--seconds", "1", "--out", Folder.Path,
        .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
    ];

    public Task<CommandRun> RunAsync(string options, params string[] more) =>
        CommandRun.OfAsync([.. Arguments(options), .. more]);

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder.Path, file));

    /// <summary>In a run with one seed and one load.</summary>
    public double Figure(string way, string figure) => double.Parse(
        Read("runs.csv").Split('\n').Select(row => row.Split(','))
            .Single(row => row.Length == 5 && row[1] == way && row[3] == figure)[4],
        CultureInfo.InvariantCulture);

    public void Dispose() => Folder.Dispose();
}
