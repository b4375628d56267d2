using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

// The stream's side of the queue: what goes into the next request.
public sealed partial class ReportQueue
{
    // Small, because a confirmation cannot overtake a request that is already being written.
    private const int BatchBytes = 256 << 10;

    /// <summary>Waits for a stream and a report. What was queued before a cancellation is still handed over.</summary>
    public async Task<List<Report>> TakeBatchAsync(CancellationToken cancellation)
    {
        var batch = new List<Report>();
        while (true)
        {
            bool wasCancelled = cancellation.IsCancellationRequested;
            if (TryFill(batch) is not { } somethingMayBeThere)
            {
                return batch;
            }

            if (wasCancelled)
            {
                throw new OperationCanceledException(cancellation);
            }

            await somethingMayBeThere.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The silo has used that much of a station's counted reports.</summary>
    public void Repay(Credit credit)
    {
        lock (_lock)
        {
            _window.Repay(credit);
            SignalChange();
        }
    }

    private Task? TryFill(List<Report> batch)
    {
        lock (_lock)
        {
            if (_welcome is not { } welcome)
            {
                return NextChange();
            }

            long nowMs = time.MonotonicMs;
            long dequeuedBefore = _dequeued;
            int batchBytes = 0;
            void Send(Report report, int bytes)
            {
                // Decisions expire counting from this clock, so a fresh reading gives the radio the most time.
                report.ClockMs = report.Energy is null ? nowMs : report.ClockMs;
                if (welcome.ReturnsCredit && ReportSizes.IsCounted(report, welcome.Shared))
                {
                    _window.Lend(report, bytes);
                }

                batch.Add(report);
                batchBytes += bytes;
            }

            while (batchBytes < BatchBytes && (_urgent.TryTake() ?? _repeatedLists.TryTake()) is { } urgent)
            {
                Send(urgent, ReportSizes.CostOf(urgent));
            }

            while (batchBytes < BatchBytes && TryTakeReport(welcome, nowMs) is var (report, bytes))
            {
                Send(report, bytes);
            }

            // A share of its own, so that a flood of measurements cannot starve it.
            while (batchBytes < 2 * BatchBytes && _activity.TryTake(_window) is var (window, bytes))
            {
                Send(window, bytes);
            }

            if (batch.Count > 0 || _dequeued > dequeuedBefore)
            {
                SignalChange();
            }

            return batch.Count > 0 ? null : NextChange();
        }
    }

    // One that waits for credit holds up its lane, but in a shared network or a replay nothing there is pressing.
    private (Report Report, int Bytes)? TryTakeReport(Welcome welcome, long nowMs)
    {
        while (_reports.TryPeek(out (Report Report, int Bytes) next))
        {
            if (ReportSizes.IsCounted(next.Report, welcome.Shared) && !_window.IsOpenFor(next.Report.Station))
            {
                return null;
            }

            bool isStale = !welcome.Shared && next.Report.Energy is not null
                && nowMs - next.Report.ClockMs > welcome.StaleAfterMs;
            _dropped += isStale ? 1 : 0;
            if (Dequeue() is not null && !isStale)
            {
                return next;
            }
        }

        return null;
    }
}
