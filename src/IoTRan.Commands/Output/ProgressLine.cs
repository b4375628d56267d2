using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using Spectre.Console;

namespace IoTRan.Commands;

/// <summary>Shows a run: in place on a terminal, and otherwise as a line every few seconds. For any thread.</summary>
public sealed class ProgressLine(TextWriter error, bool isTerminal) : IEmulationObserver
{
    private static readonly TimeSpan LogGap = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private LiveText? _live;
    private long _nextLogPeriod;
    private bool _hasEnded;

    /// <summary>What is under way, such as "planning by search".</summary>
    public string Step { get; set; } = "reading";

    public void OnProgress(TimeSpan elapsed, IReadOnlyDictionary<string, Scoreboard> scoreboards, bool isWarmingUp)
    {
        Step = isWarmingUp ? "warming up" : ScoreboardText.Brief(scoreboards);
        Show(elapsed);
    }

    public void Show(TimeSpan elapsed)
    {
        string line = $"{(long)elapsed.TotalSeconds} s, {Step}";
        lock (_lock)
        {
            if (_hasEnded)
            {
                return;
            }

            if (isTerminal)
            {
                _live ??= new LiveText(error);
                _live.Show(line);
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

    /// <summary>Makes way for the result. Notices are still written.</summary>
    public void End()
    {
        lock (_lock)
        {
            _hasEnded = true;
            Erase();
        }
    }

    private void Erase()
    {
        _live?.Erase();
        _live = null;
    }

    // A class of its own, so that a quick command never loads Spectre.Console.
    private sealed class LiveText
    {
        private readonly TaskCompletionSource _end = new();
        private readonly Task _showing;
        private LiveDisplayContext? _display;

        public LiveText(TextWriter terminal)
        {
            // Left to itself, it takes a terminal whose name it does not know for one that cannot rewrite a line.
            IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal),
                Ansi = AnsiSupport.Yes,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            });
            _showing = console.Live(Text.Empty).AutoClear(true).StartAsync(display =>
            {
                _display = display;
                return _end.Task;
            });
        }

        // As Text, so that brackets in a file's name are no markup.
        public void Show(string line) => _display!.UpdateTarget(new Text(line));

        public void Erase()
        {
            _end.SetResult();
            _showing.GetAwaiter().GetResult();
        }
    }
}
