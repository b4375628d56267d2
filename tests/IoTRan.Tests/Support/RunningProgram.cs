using System.Collections.Concurrent;
using System.Diagnostics;

namespace IoTRan.Tests.Support;

/// <summary>A program under way, with its output gathered line by line. Disposing of it ends it.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly IExecution _execution;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();
    private readonly Lock _input = new();

    /// <summary>Starts a real process.</summary>
    public RunningProgram(string program, IEnumerable<string> arguments, Uri? server = null)
        : this(program, arguments, server?.ToString())
    {
    }

    /// <summary>Starts a real process.</summary>
    public RunningProgram(string program, IEnumerable<string> arguments, string? servers)
        : this(program, arguments, [("IOTRAN_SERVER", servers)])
    {
    }

    /// <summary>Starts a real process, with environment variables that no other gets.</summary>
    public RunningProgram(string program, IEnumerable<string> arguments, (string Name, string? Value)[] variables)
        : this((output, error) => new ChildProcess(program, arguments, variables, output, error))
    {
    }

    /// <param name="start">Is given what takes the lines of the standard output, and of the standard error.</param>
    public RunningProgram(Func<Action<string>, Action<string>, IExecution> start) =>
        _execution = start(_output.Enqueue, _errors.Enqueue);

    /// <summary>Disposing of it ends it.</summary>
    public interface IExecution : IDisposable
    {
        TextWriter Input { get; }

        /// <summary>Completes after the last line of output.</summary>
        Task<int> ExitCode { get; }

        /// <summary>Asks it to stop, as SIGTERM does.</summary>
        void Terminate();
    }

    /// <summary>The arguments that make "dotnet" run one of our two programs, built as this one was.</summary>
    public static string[] Ours(string name, params IEnumerable<string> arguments)
    {
        var framework = new DirectoryInfo(AppContext.BaseDirectory);
        string project = Path.Combine(Repository.Root, name == "iotran" ? "client" : "silo");
        return [Path.Combine(project, "bin", framework.Parent!.Name, framework.Name, $"{name}.dll"), .. arguments];
    }

    public IReadOnlyList<string> Lines => [.. _output];

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public bool HasExited => _execution is ChildProcess child ? child.Process.HasExited : _execution.ExitCode.IsCompleted;

    private ChildProcess Child => _execution as ChildProcess
        ?? throw new InvalidOperationException("This needs a real process. Start it with IotranProcess.");

    public (TimeSpan ProcessorTime, long MemoryBytes, long PeakMemoryBytes) Usage()
    {
        Process process = Child.Process;
        process.Refresh();
        return (process.TotalProcessorTime, process.WorkingSet64, process.PeakWorkingSet64);
    }

    public void WriteLine(string line)
    {
        // A feed's timer and its test both write.
        lock (_input)
        {
            _execution.Input.WriteLine(line);
        }
    }

    public void EndInput() => _execution.Input.Close();

    public void Terminate() => _execution.Terminate();

    public Task<int> ExitCodeAsync(TimeSpan? limit = null) =>
        _execution.ExitCode.WaitAsync(limit ?? TimeSpan.FromMinutes(3));

    public void Kill() => Child.Kill();

    public void Dispose() => _execution.Dispose();

    private sealed class ChildProcess : IExecution
    {
        public ChildProcess(
            string program, IEnumerable<string> arguments, (string Name, string? Value)[] variables,
            Action<string> output, Action<string> error)
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
            Process = Process.Start(start)!;
            Process.OutputDataReceived += (_, line) => Pass(line.Data, output);
            Process.ErrorDataReceived += (_, line) => Pass(line.Data, error);
            Process.BeginOutputReadLine();
            Process.BeginErrorReadLine();
        }

        public Process Process { get; }

        public TextWriter Input => Process.StandardInput;

        public Task<int> ExitCode => WaitForExitAsync();

        public void Terminate()
        {
            using var kill = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
            kill.WaitForExit();
        }

        public void Kill()
        {
            Process.Kill(entireProcessTree: true);
            Process.WaitForExit();
        }

        public void Dispose()
        {
            Kill();
            Process.Dispose();
        }

        private static void Pass(string? line, Action<string> take)
        {
            if (line is not null)
            {
                take(line);
            }
        }

        private async Task<int> WaitForExitAsync()
        {
            await Process.WaitForExitAsync();
            return Process.ExitCode;
        }
    }
}
