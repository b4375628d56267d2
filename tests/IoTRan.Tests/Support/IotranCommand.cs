using System.CommandLine;
using System.IO.Pipelines;
using System.Text;
using IoTRan.Cli;
using IoTRan.Commands;

namespace IoTRan.Tests.Support;

/// <summary>iotran inside the test's own process, with streams and environment variables that no other run shares.</summary>
internal sealed class IotranCommand : RunningProgram.IExecution
{
    private readonly CancellationTokenSource _stop = new();

    private IotranCommand(string[] arguments, string? servers, Action<string> output, Action<string> error)
    {
        // The command's reads block, and must not also wait for a thread of the pool.
        var pipe = new Pipe(new PipeOptions(
            readerScheduler: PipeScheduler.Inline, writerScheduler: PipeScheduler.Inline, useSynchronizationContext: false));
        var environment = new CommandEnvironment
        {
            Input = () => pipe.Reader.AsStream(),
            Output = TextWriter.Synchronized(new LineWriter(output)),
            Error = TextWriter.Synchronized(new LineWriter(error)),
            Variable = name => name == "IOTRAN_SERVER" ? servers : null,
        };
        Input = new StreamWriter(pipe.Writer.AsStream()) { AutoFlush = true };
        ExitCode = Task.Run(() => CommandRunner.RunAsync(Root, arguments, environment, _stop.Token));
    }

    // One for all runs: each new root lengthens the shared options' lists of parents, and so slows the next.
    public static RootCommand Root { get; } = Program.CreateRoot();

    public TextWriter Input { get; }

    public Task<int> ExitCode { get; }

    public static RunningProgram Start(IEnumerable<string> arguments, Uri? server = null) =>
        new((output, error) => new IotranCommand([.. arguments], server?.ToString(), output, error));

    public void Terminate() => _stop.Cancel();

    public void Dispose()
    {
        Terminate();
        Task.WaitAny([ExitCode], Patience.Limit);
        Input.Dispose();
    }

    private sealed class LineWriter(Action<string> take) : TextWriter
    {
        private readonly StringBuilder _line = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            if (value == '\n')
            {
                take(_line.ToString().TrimEnd('\r'));
                _line.Clear();
            }
            else
            {
                _line.Append(value);
            }
        }
    }
}
