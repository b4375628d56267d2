using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Commands;

/// <summary>Shows a run: one line rewritten in place on a terminal, and otherwise a line every few seconds.</summary>
/// <param name="error">Where to write.</param>
/// <param name="terminalWidth">Null when that is not a terminal.</param>
internal sealed class ProgressLine(TextWriter error, Func<int>? terminalWidth) : IEmulationObserver, IDisposable
{
    private const int UsualWidth = 80;

    private static readonly TimeSpan LogGap = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private long _nextLogPeriod;
    private int _shownLength;

    /// <summary>Rewrites in place if the writer is the console's standard error, and that is a terminal.</summary>
    public static ProgressLine On(TextWriter error) =>
        new(error, error == Console.Error && !Console.IsErrorRedirected ? ConsoleWidth : null);

    public void OnProgress(TimeSpan elapsed, IReadOnlyDictionary<string, Scoreboard> scoreboards) =>
        Show(elapsed, ScoreboardText.Brief(scoreboards));

    public void Show(TimeSpan elapsed, string state)
    {
        string line = $"{(long)elapsed.TotalSeconds} s, {state}";
        lock (_lock)
        {
            if (terminalWidth is not null)
            {
                // A line that wrapped could not be rewritten.
                string shown = line[..Math.Min(line.Length, terminalWidth() - 1)];
                error.Write($"\r{shown.PadRight(_shownLength)}");
                _shownLength = shown.Length;
            }
            else if (elapsed >= _nextLogPeriod * LogGap)
            {
                error.WriteLine(line);
                _nextLogPeriod = (long)(elapsed / LogGap) + 1;
            }
        }
    }

    public void OnNotice(string notice)
    {
        lock (_lock)
        {
            Erase();
            error.WriteLine(notice);
        }
    }

    /// <summary>Clears the line, to make way for the scoreboard.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            Erase();
        }
    }

    private static int ConsoleWidth() => Console.WindowWidth > 0 ? Console.WindowWidth : UsualWidth;

    private void Erase()
    {
        if (_shownLength > 0)
        {
            // Two more, for the "^C" that a terminal echoes.
            error.Write($"\r{new string(' ', Math.Min(_shownLength + 2, terminalWidth!() - 1))}\r");
            _shownLength = 0;
        }
    }
}
