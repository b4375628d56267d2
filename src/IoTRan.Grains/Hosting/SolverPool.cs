using IoTRan.Control.Loops;

namespace IoTRan.Grains.Hosting;

/// <summary>Runs long solves off the grains' threads, in the order in which they were asked for.</summary>
public static class SolverPool
{
    // Shared by all networks, and one short of the cores, which leaves one for the live loop.
    private static readonly SemaphoreSlim Turns = new(Math.Max(1, Environment.ProcessorCount - 1));

    // One spare job at a time joins the queue, so that a replan never waits behind hundreds of them.
    private static readonly SemaphoreSlim SpareTurn = new(1);

    private static int _waiting;

    /// <summary>Solves that have not had their turn.</summary>
    public static int Waiting => Volatile.Read(ref _waiting);

    public static async Task<T> RunAsync<T>(Func<CancellationToken, T> solve, CancellationToken cancellation)
    {
        await WaitAtAsync(Turns, cancellation).ConfigureAwait(false);
        try
        {
            return await Task.Factory
                .StartNew(
                    () => solve(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
        }
        finally
        {
            Turns.Release();
        }
    }

    /// <inheritdoc cref="Job.RunAsync"/>
    public static async Task<Exception?> RunAsync(Job job, CancellationToken stop)
    {
        Task<Action> Execute(JobBody body, CancellationToken cancellation) => job.Cost == JobCost.Quick
            ? Task.Run(() => body(cancellation), cancellation)
            : RunAsync(body.Invoke, cancellation).Unwrap();

        if (job.Cost != JobCost.Spare)
        {
            return await job.RunAsync(Execute, stop);
        }

        await WaitAtAsync(SpareTurn, stop);
        try
        {
            return await job.RunAsync(Execute, stop);
        }
        finally
        {
            SpareTurn.Release();
        }
    }

    private static async Task WaitAtAsync(SemaphoreSlim gate, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _waiting);
        try
        {
            await gate.WaitAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }
}
