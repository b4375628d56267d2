using System.CommandLine;
using System.Diagnostics;

namespace IoTRan.Cli;

/// <summary>For commands that compute: shows a slow one's step, and ends it soon after Ctrl-C.</summary>
internal static class LongWork
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuickWork = TimeSpan.FromSeconds(2);

    // Work that has not noticed a stop by then, such as a wait for a pipe, is left to end with the process.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    public static void SetLongAction(this Command command, Action<ParseResult, CancellationToken> work) =>
        command.SetLongAction((parsed, cancellation) =>
        {
            work(parsed, cancellation);
            return CommandRunner.Done;
        });

    public static void SetLongAction(this Command command, Func<ParseResult, CancellationToken, int> work) =>
        command.SetAction((parsed, cancellation) =>
            OnOwnThread(() => Watch(ProgressOf(parsed), () => work(parsed, cancellation), cancellation)));

    /// <summary>Names the step under way, such as "planning by search".</summary>
    public static void ShowProgress(this ParseResult parsed, string step) => ProgressOf(parsed).Step = step;

    /// <summary>Makes way for the result.</summary>
    public static void EndProgress(this ParseResult parsed) => ProgressOf(parsed).End();

    /// <summary>Writes a line to standard error, clear of the progress.</summary>
    public static void Notify(this ParseResult parsed, string notice) => ProgressOf(parsed).OnNotice(notice);

    private static ProgressLine ProgressOf(ParseResult parsed) => CommandEnvironment.Of(parsed).Progress;

    private static int Watch(ProgressLine progress, Func<int> work, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        Task<int> working = OnOwnThread(work);
        while (Task.WaitAny([working], Tick) < 0)
        {
            if (cancellation.IsCancellationRequested && Task.WaitAny([working], Grace) < 0)
            {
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
}
