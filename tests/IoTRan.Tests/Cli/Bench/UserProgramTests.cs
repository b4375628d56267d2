using System.Diagnostics;
using System.Globalization;
using IoTRan.Commands;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Bench;

public sealed class UserProgramTests : IDisposable
{
    private const string OneRun = "--seeds 1 --loads 1 --devices 300 --periodic 6";

    private readonly SmallBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [PythonFact]
    public async Task TheSample_IsFollowedForEachKind_AndRepeats()
    {
        string[] kinds = ["channels", "slots", "preambles"];
        string ways = string.Join(' ', kinds.Select(kind => $"--method {kind}=mine --method {kind}=idle"));
        string sample = $"mine=python3 \"{Path.Combine(Repository.Root, "samples", "method.py")}\"";
        string idle = Program("idle", "if 'settle' in line: print(text, end='', flush=True)");
        Task<CommandRun> RunAsync() =>
            _bench.RunAsync($"{OneRun} {ways} --json", "--program", sample, "--program", idle);

        CommandRun run = await RunAsync();

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(0, _bench.Figure("channels=idle", "held"));
        Assert.InRange(_bench.Figure("channels=mine", "held"), 1, 64);
        Assert.Equal(1, _bench.Figure("slots=idle", "periodic"));
        Assert.InRange(_bench.Figure("slots=mine", "periodic"), 0, 1e-5);
        Assert.Equal(6, _bench.Figure("slots=mine", "period"));
        Assert.True(_bench.Figure("preambles=mine", "orders") > _bench.Figure("preambles=idle", "orders"));
        Assert.Equal(run.Output, (await RunAsync()).Output);
    }

    [PythonTheory]
    [InlineData("channels", "print('hello', flush=True)", "line 1 of its output: ")]
    [InlineData("channels", "say(station='x', want=[0])", "station: there is no \"x\"")]
    [InlineData("channels", "say(station=first, want=[3000])", "want: there is no channel 3000")]
    [InlineData("slots", "say(station=first, want=[0])", "want: not this program's to give")]
    [InlineData("slots", "say(settle=5)", "this is turn 1, not 5")]
    [InlineData("slots", "sys.exit('out of ideas')", "seed 1): out of ideas\n")]
    [InlineData("slots", "sys.exit(3)", "it ended with exit code 3 in turn 1")]
    [InlineData("slots", "pass", "no end of its answer within 0.2 s, in turn 1")]
    public async Task AFaultyProgram_IsNamedWithTheCause(string kind, string statement, string expected)
    {
        string patience = statement == "pass" ? "--program-timeout 0.2" : "";

        CommandRun run = await _bench.RunAsync(
            $"{OneRun} {patience} --method {kind}=mine", "--program", Program("mine", statement));

        Assert.Contains($"Program mine ({kind}=mine; seed 1)", run.Error);
        Assert.Contains(expected, run.Error);
        Assert.Equal(1, run.ExitCode);
        Assert.False(File.Exists(Path.Combine(_bench.Folder.Path, "runs.csv")));
    }

    [PythonFact]
    public async Task AStop_EndsAProgramThatHangs()
    {
        var started = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        string program = Program("mine", "print(os.getpid(), file=sys.stderr, flush=True); time.sleep(600)");
        using var stop = new CancellationTokenSource();
        using var error = new ProcessIdReader(started);
        string[] arguments = [.. _bench.Arguments($"{OneRun} --method slots=mine"), "--program", program];
        Task<int> running =
            CommandRunner.RunAsync(IotranCommand.Root, arguments, new CommandEnvironment { Error = error }, stop.Token);
        using var process = Process.GetProcessById(await started.Task.WaitAsync(Patience.Limit));

        await stop.CancelAsync();

        Assert.Equal(1, await running.WaitAsync(Patience.Limit));
        await process.WaitForExitAsync().WaitAsync(Patience.Limit);
    }

    // It runs the statement for every line after the first.
    private string Program(string name, string statement)
    {
        string path = _bench.Folder.Write($"{name}.py", $"""
            import json, os, sys, time
            def say(**line): print(json.dumps(line), flush=True)
            first = json.loads(input())['start']['network']['stations'][0]['id']
            for text in sys.stdin:
                line = json.loads(text)
                {statement}
            """);
        return $"{name}=python3 \"{path}\"";
    }

    private sealed class ProcessIdReader(TaskCompletionSource<int> found) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void WriteLine(string? value)
        {
            if (value?.Split("): ") is [_, var id])
            {
                found.TrySetResult(int.Parse(id, CultureInfo.InvariantCulture));
            }
        }
    }
}
