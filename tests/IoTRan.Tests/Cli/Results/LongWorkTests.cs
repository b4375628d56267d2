using System.CommandLine;
using System.Threading.Channels;
using IoTRan.Cli;
using IoTRan.Commands;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Results;

[Collection(LiveTests.Name)]
public sealed class LongWorkTests
{
    [Fact]
    public async Task WorkThatIgnoresAStop_ShowsItsStep_AndEndsAllTheSame()
    {
        var release = new TaskCompletionSource();
        var root = new RootCommand();
        root.SetLongAction((parsed, _) =>
        {
            parsed.ShowProgress("pondering");
            release.Task.Wait(CancellationToken.None);
        });
        using var stop = new CancellationTokenSource();
        using var output = new StringWriter();
        using var error = new LineWriter();

        Task<int> run = CommandRunner.RunAsync(root, [], new() { Output = output, Error = error }, stop.Token);
        string first = await error.Lines.Reader.ReadAsync().AsTask().WaitAsync(Patience.Limit);
        await stop.CancelAsync();
        int exitCode = await run.WaitAsync(Patience.Limit);
        release.SetResult();

        Assert.Matches(@"^([2-9]|\d\d+) s, pondering$", first);
        Assert.Equal((1, ""), (exitCode, output.ToString()));
    }

    private sealed class LineWriter : StringWriter
    {
        public Channel<string> Lines { get; } = Channel.CreateUnbounded<string>();

        public override void WriteLine(string? value) => Lines.Writer.TryWrite(value ?? "");
    }
}
