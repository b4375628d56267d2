using System.CommandLine;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace IoTRan.Cli;

/// <summary>For commands that compute: shows what they are at once that takes a while, and ends them soon after Ctrl-C.</summary>
internal static class LongWork
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuickWork = TimeSpan.FromSeconds(2);

    // Work that has not noticed a stop by then, such as a wait for a pipe, is left to end with the process.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    private static readonly ConditionalWeakTable<ParseResult, Progress> Running = [];

    public static void SetLongAction(this Command command, Action<ParseResult, CancellationToken> work) =>
        command.SetLongAction((parsed, cancellation) =>
        {
            work(parsed, cancellation);
            return CommandRunner.Done;
        });

    public static void SetLongAction(this Command command, Func<ParseResult, CancellationToken, int> work) =>
        command.SetAction((parsed, cancellation) => OnOwnThread(() => Watch(parsed, work, cancellation)));

    /// <summary>Names the step under way, such as "planning by search".</summary>
    public static void ShowProgress(this ParseResult parsed, string step)
    {
        if (Running.TryGetValue(parsed, out Progress? progress))
        {
            progress.Step = step;
        }
    }

    /// <summary>Makes way for the result.</summary>
    public static void EndProgress(this ParseResult parsed)
    {
        if (Running.TryGetValue(parsed, out Progress? progress))
        {
            progress.End();
        }
    }

    /// <summary>Writes a line to standard error, clear of the progress.</summary>
    public static void Notify(this ParseResult parsed, string notice)
    {
        if (Running.TryGetValue(parsed, out Progress? progress))
        {
            progress.Line.OnNotice(notice);
        }
        else
        {
            parsed.InvocationConfiguration.Error.WriteLine(notice);
        }
    }

    private static int Watch(ParseResult parsed, Func<ParseResult, CancellationToken, int> work, CancellationToken cancellation)
    {
        using var line = ProgressLine.On(parsed.InvocationConfiguration.Error);
        var progress = new Progress(line);
        Running.AddOrUpdate(parsed, progress);
        var clock = Stopwatch.StartNew();
        Task<int> working = OnOwnThread(() => work(parsed, cancellation));
        while (Task.WaitAny([working], Tick) < 0)
        {
            if (cancellation.IsCancellationRequested && Task.WaitAny([working], Grace) < 0)
            {
                progress.End();
                throw new OperationCanceledException(cancellation);
            }

            if (clock.Elapsed > QuickWork)
            {
                progress.Show(clock.Elapsed);
            }
        }

        return working.GetAwaiter().GetResult();
    }

    // Not the pool's, which the work may keep busy.
    private static Task<int> OnOwnThread(Func<int> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private sealed class Progress(ProgressLine line)
    {
        private readonly Lock _lock = new();
        private bool _hasEnded;

        public ProgressLine Line => line;

        public string Step { get; set; } = "reading";

        public void Show(TimeSpan elapsed)
        {
            lock (_lock)
            {
                if (!_hasEnded)
                {
                    line.Show(elapsed, Step);
                }
            }
        }

        public void End()
        {
            lock (_lock)
            {
                _hasEnded = true;
                line.Dispose();
            }
        }
    }
}
