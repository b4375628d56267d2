namespace IoTRan.Control.Loops;

/// <summary>Tells a driver where to run a job.</summary>
public enum JobCost
{
    /// <summary>Takes milliseconds, or only waits for others. It must not queue behind long solves.</summary>
    Quick,

    /// <summary>Takes a core for a while.</summary>
    Solve,

    /// <summary>A solve that only improves a plan in force, so few of them may stand in the way of others.</summary>
    Spare,
}

/// <summary>Runs on any thread, and gives what is then to be done with its result on the loop's.</summary>
public delegate Task<Action> JobBody(CancellationToken cancellation);

/// <summary>Work that a loop must not do on its own thread.</summary>
/// <param name="worker">Whose it is.</param>
/// <param name="cost">How long it may take.</param>
/// <param name="begin">Takes the job's snapshot when its turn has come, or with null gives the turn up.</param>
public sealed class Job(Worker worker, JobCost cost, Func<JobBody?> begin)
{
    private Action? _cancel;
    private bool _isCancelled;

    public JobCost Cost => cost;

    public bool HasBegun { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>For the loop's thread. Gives the failure, unless the worker's last job had failed too.</summary>
    /// <param name="execute">Runs the body wherever the driver likes.</param>
    /// <param name="stop">The driver's.</param>
    public async Task<Exception?> RunAsync(
        Func<JobBody, CancellationToken, Task<Action>> execute, CancellationToken stop)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _cancel = cancellation.Cancel;
        try
        {
            if (!_isCancelled && begin() is { } body)
            {
                HasBegun = true;
                Action accept = await execute(body, cancellation.Token);
                cancellation.Token.ThrowIfCancellationRequested();
                accept();
                worker.Fault = null;
            }

            return null;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception failure)
        {
            bool isNew = worker.Fault is null;
            worker.Fault = failure.Message;
            return isNew ? failure : null;
        }
        finally
        {
            _cancel = null;
            HasEnded = true;
        }
    }

    public void Cancel()
    {
        _isCancelled = true;
        _cancel?.Invoke();
    }
}
