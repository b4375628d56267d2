using Google.Protobuf.WellKnownTypes;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Loops;

/// <summary>
/// Drives a loop on its grain's turns: runs its jobs and timers, stores each plan under the term, and then publishes
/// it.
/// </summary>
internal sealed partial class HostedLoop(
    LoopKey key, PlanLoop loop, LoopStore store, TimeProvider time, Action end, ILogger logger) : IAsyncDisposable
{
    private const int RetryAfterMs = 1000;
    private static readonly TimeSpan LongestWaitForRoom = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly PlanPublisher _publisher = new(key, loop, store, time);
    private readonly Dictionary<Job, Task> _jobs = [];
    private TaskCompletionSource? _room;
    private bool _isStoring;
    private long _storeAtMs;
    private long _wakeAtMs = long.MaxValue;

    public void Configure(LoopNetwork network)
    {
        loop.Configure(network);
        Advance();
    }

    public async Task<LoopReceipt> SubmitAsync(LoopBatch batch, IPlanObserver observer)
    {
        if (batch.Input.Reports.Length > 0 && !loop.HasRoom)
        {
            _room ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            await _room.Task.WaitAsync(LongestWaitForRoom, time).Quietly();
        }

        if (_publisher.Renew(batch, observer) is not { } subscriber)
        {
            return LoopReceipt.Unsubscribed;
        }

        bool isTaken = loop.HasRoom || batch.Input.Reports.Length == 0;
        subscriber.Subscription.Report(batch.Input with
        {
            Reports = isTaken ? batch.Input.Reports : [],
            Present = subscriber.Subscription.Receivers.Except(batch.Stopped),
        });
        Advance();
        return (isTaken, subscriber.IsSettled) switch
        {
            (false, _) => LoopReceipt.NoRoom,
            (_, false) => LoopReceipt.Taken,
            _ => loop.IsOver ? LoopReceipt.Over : LoopReceipt.Settled,
        };
    }

    public LoopHealth Health() =>
        loop.Health() with { IsWorking = _isStoring || _jobs.Count > 0 || _publisher.IsDelivering };

    public ListProblemsResponse Problems() => loop.Problems();

    public Description? Describe(Any request)
    {
        Description? description = loop.Describe(request);
        Advance();
        return description;
    }

    /// <summary>Does all that is due. It follows whatever has happened to the loop.</summary>
    public void Advance()
    {
        if (_stop.IsCancellationRequested)
        {
            return;
        }

        WakeIn(loop.Step());
        while (loop.Jobs.TryDequeue(out Job? job))
        {
            _jobs[job] = RunAsync(job);
        }

        if (!_isStoring && time.MonotonicMs >= _storeAtMs)
        {
            if (loop.Propose() is { } plan)
            {
                StoreAsync(plan).Ignore();
            }
            else if (_jobs.Count == 0)
            {
                // The plan that could not be stored may no longer be wanted.
                loop.StoreFault = null;
            }
        }

        _publisher.Publish();
        if (loop.HasRoom)
        {
            _room?.SetResult();
            _room = null;
        }

        if (loop.IsOver && _publisher.IsEmpty && !_isStoring)
        {
            end();
        }
        else if (loop.IsOver || loop.StoreFault is not null)
        {
            WakeIn(RetryAfterMs);
        }
    }

    /// <summary>Cancels the jobs, and waits for them, as one may hold a turn that other loops need.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_jobs.Values).Quietly();
        _stop.Dispose();
    }

    private void WakeIn(long? waitMs)
    {
        if (time.MonotonicMs + waitMs is { } atMs && atMs < _wakeAtMs)
        {
            _wakeAtMs = atMs;
            WakeAsync(atMs, TimeSpan.FromMilliseconds(Math.Max(1, waitMs!.Value))).Ignore();
        }
    }

    private async Task WakeAsync(long atMs, TimeSpan wait)
    {
        await Task.Delay(wait, time, _stop.Token);

        // Otherwise an earlier wake has taken its place.
        if (_wakeAtMs == atMs)
        {
            _wakeAtMs = long.MaxValue;
            Advance();
        }
    }

    private async Task RunAsync(Job job)
    {
        // A job that ends at once must not advance the loop in the middle of an advance.
        await Task.Yield();
        if (await SolverPool.RunAsync(job, _stop.Token) is { } failure)
        {
            LogJobFailed(logger, key, failure.Message);
        }

        _jobs.Remove(job);
        Advance();
    }

    // No receiver hears of a plan before it is durable, so its versions and grants run on across a restart.
    private async Task StoreAsync(object plan)
    {
        _isStoring = true;
        await Task.Yield();
        try
        {
            await Task.Run(() => store.WriteAsync(plan));
            loop.StoreFault = null;
            loop.Commit(plan);
        }
        catch (Exception failure)
        {
            if (loop.StoreFault is null)
            {
                LogNotStored(logger, key, failure.Message);
            }

            loop.StoreFault = failure.Message;
            loop.Reject();
            _storeAtMs = time.MonotonicMs + RetryAfterMs;
        }

        _isStoring = false;
        Advance();
    }

    [LoggerMessage(LogLevel.Error, "The plan of {Loop} stays as it is: {Reason}")]
    private static partial void LogJobFailed(ILogger logger, LoopKey loop, string reason);

    [LoggerMessage(LogLevel.Warning, "The new plan of {Loop} waits for storage: {Reason}")]
    private static partial void LogNotStored(ILogger logger, LoopKey loop, string reason);
}
