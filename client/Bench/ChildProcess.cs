using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace IoTRan.Cli.Bench;

/// <summary>
/// A program that takes and gives lines. Each stream has a thread of its own, so that a full pipe blocks neither side,
/// and runs that fill the thread pool delay nothing.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    // A longer line is cut into pieces, so that an endless one cannot fill the memory.
    private const int LongestLine = 1 << 24;
    private const int MostUnreadLines = 16;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly BlockingCollection<string> _input = [];
    private readonly BlockingCollection<string> _output = new(MostUnreadLines);
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenRegistration _killing;
    private readonly Thread _errors;

    /// <exception cref="System.ComponentModel.Win32Exception">It cannot be started.</exception>
    public ChildProcess(string[] command, Action<string> onError, CancellationToken cancellation)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        })!;
        _cancellation = cancellation;
        _killing = cancellation.Register(Kill);
        (StreamWriter input, StreamReader output) = (_process.StandardInput, _process.StandardOutput);
        StreamReader errors = _process.StandardError;
        InBackground(() => WriteAll(input));
        InBackground(() => ReadAll(output, _output.Add), then: _output.CompleteAdding);
        _errors = InBackground(() => ReadAll(errors, onError));
    }

    public bool HasClosedOutput => _output.IsCompleted;

    public void Write(string text) => _input.Add(text);

    /// <summary>Null if the time is up, or no more can come.</summary>
    public string? ReadLine(TimeSpan patience) =>
        patience > TimeSpan.Zero && _output.TryTake(out string? line, (int)patience.TotalMilliseconds, _cancellation)
            ? line
            : null;

    /// <summary>Null if it does not end soon.</summary>
    public int? WaitForExitCode() => _process.WaitForExit(Grace) ? _process.ExitCode : null;

    public void Kill() => _process.Kill(entireProcessTree: true);

    /// <summary>Closes its input, gives it a moment to end, and passes on the rest of its standard error.</summary>
    public void Dispose()
    {
        _input.CompleteAdding();
        _output.CompleteAdding();
        if (WaitForExitCode() is null)
        {
            Kill();
        }

        _errors.Join(Grace);
        _killing.Dispose();
        _process.Dispose();
    }

    private static Thread InBackground(Action work, Action? then = null)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception failure) when (failure is IOException or InvalidOperationException)
            {
                // One side has gone, which whoever waits for a line finds out.
            }

            then?.Invoke();
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }

    private static void ReadAll(StreamReader reader, Action<string> take)
    {
        using (reader)
        {
            var line = new StringBuilder();
            for (int next = reader.Read(); next >= 0 || line.Length > 0; next = reader.Read())
            {
                if (next is >= 0 and not '\n' && line.Append((char)next).Length < LongestLine)
                {
                    continue;
                }

                take(line.ToString().TrimEnd());
                line.Clear();
            }
        }
    }

    private void WriteAll(StreamWriter writer)
    {
        using (writer)
        {
            foreach (string text in _input.GetConsumingEnumerable())
            {
                writer.Write(text);
            }
        }
    }
}
