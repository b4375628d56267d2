using System.Diagnostics;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Silo.Observability;

namespace IoTRan.Silo.Radios;

/// <summary>
/// One station's reports from one stream, on their way to its grain. They go in order and one call at a time, and
/// adding never waits, so a slow station delays no other. When too many wait, a newer report replaces an older of its
/// kind. Counted ones are all kept, since the stream's backlog bounds them.
/// </summary>
/// <param name="deliver">Hands a batch over, and says whether that worked.</param>
/// <param name="losses">Counts the measurements that are dropped.</param>
/// <param name="ended">Ends the retries.</param>
internal sealed class StationMailbox(
    Func<IReadOnlyList<Report>, Task<bool>> deliver, LossCounter losses, CancellationToken ended)
{
    private const int MostWaitingMeasurements = 256;
    private const int MostReplaceableBytes = 256 << 10;
    private const int MostBatchReports = 2048;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private List<Entry> _waiting = [];
    private int _waitingMeasurements;
    private int _replaceableBytes;
    private int _underWay;
    private bool _isDelivering;
    private long _oldestArrival;

    /// <summary>Is told how long the reports took.</summary>
    public NetworkProbe? Probe { get; init; }

    public Func<bool> IsShared { get; init; } = () => false;

    /// <summary>Completes when all that has been added so far is delivered.</summary>
    public Task Delivered { get; private set; } = Task.CompletedTask;

    /// <summary>The reports that the station has not yet taken.</summary>
    public int Waiting
    {
        get
        {
            lock (_gate)
            {
                return _waiting.Count + _underWay;
            }
        }
    }

    /// <param name="report">One that has been checked.</param>
    /// <param name="left">Is told when a counted report no longer waits. Null for any other.</param>
    public void Add(Report report, Action? left = null)
    {
        var entry = new Entry(report, left);
        lock (_gate)
        {
            if (entry.IsMeasurement && ++_waitingMeasurements > MostWaitingMeasurements)
            {
                DropOldestMeasurement(report.Energy);
            }

            _oldestArrival = _waiting.Count == 0 ? Stopwatch.GetTimestamp() : _oldestArrival;
            _waiting.Add(entry);
            if (entry.IsReplaceable && (_replaceableBytes += ReportSizes.CostOf(report)) > MostReplaceableBytes)
            {
                (_waiting, _replaceableBytes) = (NewestOfEachKind(_waiting), 0);
            }

            if (!_isDelivering)
            {
                _isDelivering = true;
                Delivered = Task.Run(DeliverAllAsync, CancellationToken.None);
                if (IsShared())
                {
                    Probe?.Follow(Delivered);
                }
            }
        }
    }

    private static List<Entry> NewestOfEachKind(IEnumerable<Entry> entries)
    {
        HashSet<Report.ContentOneofCase> kinds = [];
        bool IsKept(Entry entry) => !entry.IsReplaceable || kinds.Add(entry.Report.ContentCase);

        return [.. entries.Reverse().Where(IsKept).Reverse()];
    }

    // One of the same channels if there is one, so that a band that is seldom measured keeps its sample.
    private void DropOldestMeasurement(Energy newest)
    {
        int index = _waiting.FindIndex(entry => entry is { IsMeasurement: true, Report.Energy: var older }
            && older.FirstChannel == newest.FirstChannel && older.Dbm.Count == newest.Dbm.Count);
        _waiting.RemoveAt(index >= 0 ? index : _waiting.FindIndex(entry => entry.IsMeasurement));
        _waitingMeasurements--;
        losses.CountDropped();
    }

    private async Task DeliverAllAsync()
    {
        while (TakeBatch(out long arrival) is { } batch)
        {
            if (await deliver(batch.ConvertAll(entry => entry.Report)))
            {
                Probe?.NoteDecision(Stopwatch.GetElapsedTime(arrival));
                batch.ForEach(entry => entry.Left?.Invoke());
            }
            else
            {
                PutBack(batch, arrival);
                await Task.Delay(RetryAfter, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private List<Entry>? TakeBatch(out long oldestArrival)
    {
        lock (_gate)
        {
            _isDelivering = _waiting.Count > 0 && !ended.IsCancellationRequested;
            _underWay = Math.Min(_waiting.Count, MostBatchReports);
            List<Entry> batch = _waiting[.._underWay];
            _waiting.RemoveRange(0, _underWay);
            _waitingMeasurements = _waiting.Count(entry => entry.IsMeasurement);
            _replaceableBytes = _waiting.Count == 0 ? 0 : _replaceableBytes;
            oldestArrival = _oldestArrival;
            return _isDelivering ? batch : null;
        }
    }

    private void PutBack(List<Entry> batch, long arrival)
    {
        // A failed call may have taken seconds, and a measurement that old would pass for fresh.
        for (int dropped = batch.RemoveAll(entry => entry.IsMeasurement); dropped > 0; dropped--)
        {
            losses.CountDropped();
        }

        lock (_gate)
        {
            _waiting.InsertRange(0, NewestOfEachKind(batch));
            (_oldestArrival, _underWay) = (batch.Count > 0 ? arrival : _oldestArrival, 0);
        }
    }

    private readonly record struct Entry(Report Report, Action? Left)
    {
        public bool IsMeasurement => Left is null && Report.Energy is not null;

        public bool IsReplaceable => Left is null && Report.Energy is null;
    }
}
