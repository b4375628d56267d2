namespace IoTRan.Control.Loops;

/// <summary>Does one kind of a loop's work, one job at a time. If a job fails, the plan in force stays.</summary>
public sealed class Worker(PlanLoop loop)
{
    private Job? _job;

    /// <summary>It has a job, which may still be waiting for its turn.</summary>
    public bool IsBusy => _job is { HasEnded: false };

    public bool IsRunning => _job is { HasBegun: true, HasEnded: false };

    /// <summary>Why its last job failed, or null.</summary>
    public string? Fault { get; set; }

    public static JobBody BodyOf<T>(Func<CancellationToken, T> work, Action<T> accept) => cancellation =>
    {
        T result = work(cancellation);
        return Task.FromResult<Action>(() => accept(result));
    };

    /// <summary>The work must use nothing that the loop may change meanwhile.</summary>
    public void Start<T>(JobCost cost, Func<CancellationToken, T> work, Action<T> accept) =>
        StartOnTurn(cost, () => BodyOf(work, accept));

    /// <summary>For work that waits for <see cref="IPeers"/>.</summary>
    public void Call<T>(Func<CancellationToken, Task<T>> call, Action<T> accept) =>
        StartOnTurn(JobCost.Quick, () => async cancellation =>
        {
            T answer = await call(cancellation);
            return () => accept(answer);
        });

    /// <summary>For work whose snapshot is taken only when its turn has come.</summary>
    public void StartOnTurn(JobCost cost, Func<JobBody?> begin)
    {
        _job = new Job(this, cost, begin);
        loop.Jobs.Enqueue(_job);
    }

    /// <summary>Drops its job, whose result is then never used, and its fault.</summary>
    public void Cancel()
    {
        _job?.Cancel();
        _job = null;
        Fault = null;
    }
}
