using System.CommandLine;
using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran record: saves a network's reports as lines that iotran feed replays.</summary>
internal static class RecordCommand
{
    private const double MostSeconds = 4_000_000;

    private static readonly Option<string> Out = new("--out")
    {
        Description = "A new file, compressed if its name ends in .gz. Default: standard output.",
        HelpName = "FILE",
    };

    private static readonly Option<double?> Seconds =
        new("--seconds") { Description = "How long to record. Default: until Ctrl-C.", HelpName = "S" };

    public static Command Create() =>
        NetworkCommands.Create("record", "Save a network's reports, for iotran feed to replay.", [Out, Seconds], RunAsync);

    private static async Task RunAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(Out) is { } given and not "-" ? given : null;
        TimeSpan duration = parsed.GetValue(Seconds) switch
        {
            null => Timeout.InfiniteTimeSpan,
            > 0 and <= MostSeconds and double seconds => TimeSpan.FromSeconds(seconds),
            var other => throw new BadInputException($"--seconds: {other} is out of range. Give from 0.001 to {MostSeconds}."),
        };
        if (Path.Exists(path))
        {
            throw new BadInputException($"--out {path}: it exists, and would be lost. Give another name, or remove it.");
        }

        OutputFile? file = path is null ? null : new OutputFile(parsed, path);
        using var connection = new OperatorConnection(parsed.Servers());
        var recorder = new Recorder(connection, network, parsed.InvocationConfiguration.Error);
        await recorder.StartAsync(cancellation);
        var clock = Stopwatch.StartNew();
        if (file is null)
        {
            await using TextWriter output = StandardOutput.Of(parsed);
            await recorder.RunAsync(output, duration, cancellation);
        }
        else
        {
            await SaveAsync(file, output => recorder.RunAsync(output, duration, cancellation));
        }

        string lost = recorder.Lost > 0 ? $" {recorder.Lost} more went by too fast to be saved." : "";
        string summary = $"Saved {Words.Count(recorder.Saved, "report")} in {clock.Elapsed.TotalSeconds:0} s.{lost}";
        if (path is null)
        {
            parsed.InvocationConfiguration.Error.WriteLine(summary);
            return;
        }

        parsed.Print(
            new JsonObject { ["network"] = network, ["file"] = path, ["reports"] = recorder.Saved, ["lost"] = recorder.Lost },
            [summary, $"Replay them with: iotran feed NETWORK {path}"]);
    }

    private static async Task SaveAsync(OutputFile file, Func<TextWriter, Task> record)
    {
        // Ctrl-C is how a recording ends, so it must not drop the draft.
        using Draft draft = file.StartDraft(CancellationToken.None);
        await draft.FillAsync(async stream =>
        {
            await using Stream? packed = file.Extension == ".gz" ? new GZipStream(stream, CompressionLevel.Fastest, true) : null;
            await using var output = new StreamWriter(packed ?? stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            await record(output);
        });
        draft.Publish();
    }
}
