using IoTRan.Tests.Cli;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Manual;

/// <summary>Types the lines of a page that have a prompt, and looks for what the page says that they print.</summary>
[Collection(LiveTests.Name)]
public sealed class WalkthroughTests(CommonSilo shared) : IClassFixture<CommonSilo>, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<RunningProgram> _background = [];

    public void Dispose()
    {
        _background.ForEach(program => program.Dispose());
        _folder.Dispose();
    }

    [UnixFact]
    public async Task Building_PrintsWhatItShows()
    {
        await FollowAsync(Typed("building"), shared.Process.Grpc, shared.Process.Gateway);

        Assert.Contains("channel 11 left", await File.ReadAllTextAsync(Path.Combine(_folder.Path, "decisions.jsonl")));
        Assert.True(File.Exists(Path.Combine(_folder.Path, "zigbee.png")));
    }

    [UnixFact]
    public async Task Receivers_PrintsWhatItShows()
    {
        await FollowAsync(Typed("receivers"), shared.Process.Grpc, shared.Process.Gateway);

        await Patience.UntilAsync(() => _background.Single().Output.Contains("granted\""));
    }

    [PythonFact]
    public Task Bench_PrintsWhatItShows() => FollowAsync(Typed("bench"), shared.Process.Grpc, shared.Process.Gateway);

    // On one silo, since three take long to start. DemoClusterTests kills one of several.
    [UnixFact]
    public async Task Convergence_OnOneSilo_PrintsWhatItShows()
    {
        int port = Ports.FreeRun(4);
        string start = new ManualPage("docs/convergence.md").Lines.First().Text.Replace(" --silos 3", "");
        RunningProgram demo = StartInShell(
            $"{start} --http-port {port} --grpc-port {port + 1} --silo-port {port + 2} --gateway-port {port + 3}",
            server: null);
        await Patience.UntilAsync(() => demo.Errors.Contains("Emulating") || demo.HasExited);
        Assert.False(demo.HasExited, demo.Errors);

        await FollowAsync(
            Typed("convergence").Where(line => line.Calls.Any()),
            new Uri($"http://127.0.0.1:{port + 1}"),
            $"127.0.0.1:{port + 3}");
    }

    private static IEnumerable<ShellLine> Typed(string page) =>
        new ManualPage($"docs/{page}.md").Lines.Where(line => line.HasPrompt);

    private async Task FollowAsync(IEnumerable<ShellLine> lines, Uri server, string gateway)
    {
        Assert.NotEmpty(lines);
        foreach (ShellLine line in lines)
        {
            if (line.Text.EndsWith('&'))
            {
                StartInShell(line.Text.TrimEnd('&'), server);
                continue;
            }

            // A reader takes longer to type than the stations take to decide.
            await Patience.UntilAsync(
                async () => line.Shown.All((await OutputOfAsync(line, server, gateway)).Contains),
                $"{line.Text} prints {string.Join(" and ", line.Shown)}");
        }
    }

    private async Task<string> OutputOfAsync(ShellLine line, Uri server, string gateway)
    {
        if (line.Alone is not { } arguments)
        {
            RunningProgram silo = StartInShell($"{line.Text} --grpc-port {server.Port}", server);
            Assert.True(await silo.ExitCodeAsync() == 0, $"{line.Text}: {silo.Errors}");
            return silo.Output;
        }

        string[] address = arguments switch
        {
            ["cluster", ..] => ["--gateway", gateway],
            ["plan" or "generate" or "score" or "bench" or "study", ..] or ["network", "new", ..] => [],
            _ => ["--server", $"{server}"],
        };
        CommandRun run = await CommandRun.OfAsync([.. ShellLine.Locate(arguments, _folder), .. address]);
        Assert.True(run.ExitCode == 0, $"{line.Text}: {run.Error}");
        return run.Output;
    }

    private RunningProgram StartInShell(string line, Uri? server)
    {
        string script = "cd \"$1\"; " + line
            .Replace("samples/", "\"$2\"/samples/")
            .Replace("iotran ", "dotnet \"$3\" ")
            .Replace("iotran-silo ", "dotnet \"$4\" ");
        string[] places =
            [_folder.Path, Repository.Root, .. RunningProgram.Ours("iotran"), .. RunningProgram.Ours("iotran-silo")];
        var program = new RunningProgram("sh", ["-c", script, "sh", .. places], server);
        _background.Add(program);
        return program;
    }
}
