using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;

namespace IoTRan.Silo.Loops;

/// <summary>
/// What one lane has to tell its host. A standing report replaces the last of its kind, and is kept for a host that
/// restarts. Counted ones wait in order, within the stream's limits, until they are taken.
/// </summary>
internal sealed class LaneQueue(LoopKind kind)
{
    private const int MostBatchBytes = 256 << 10;

    private readonly Dictionary<string, (long ToldVersion, long Serial)> _receivers = [];
    private readonly Dictionary<(string, Report.ContentOneofCase), (TimedReport Timed, long Serial)> _standing = [];
    private readonly Queue<(WaitingReport Report, long AtUnixMs, Action Left)> _counted = [];
    private long _countedBytes;

    // Receivers and standing reports are numbered as they come, and the host has taken all up to some number.
    private long _serial;
    private long _takenSerial;
    private (long Serial, int Counted) _peeked;

    public bool HasCounted => _counted.Count > 0;

    public int Waiting => _counted.Count + _standing.Values.Count(report => report.Serial > _takenSerial);

    public void Follow(string receiver) => _receivers.TryAdd(receiver, (ToldVersion: 0, ++_serial));

    public void NoteTold(PlanOrder order) =>
        _receivers[order.Receiver] = (order.Version, _receivers[order.Receiver].Serial);

    /// <summary>Says whether it replaced a report that was still waiting.</summary>
    /// <param name="timed">A checked report for this lane's loop.</param>
    /// <param name="left">Is told when a counted report no longer waits. Null for a standing one.</param>
    public bool Add(TimedReport timed, Action? left)
    {
        string receiver = kind.ReceiverOf(timed.Report)!;
        Follow(receiver);
        if (left is not null)
        {
            var report = WaitingReport.Of(timed.Report, isBacklog: _countedBytes > MostBatchBytes);
            _counted.Enqueue((report, timed.AtUnixMs, left));
            _countedBytes += report.Bytes;
            return false;
        }

        bool hasOlder = _standing.TryGetValue((receiver, timed.Report.ContentCase), out var older);
        Report merged = hasOlder ? kind.Merge(older.Timed.Report, timed.Report) : timed.Report;
        _standing[(receiver, merged.ContentCase)] = (timed with { Report = merged }, ++_serial);
        return hasOlder && older.Serial > Math.Max(_takenSerial, _peeked.Serial);
    }

    /// <summary>The next batch, which stays here until <see cref="RemovePeeked"/>.</summary>
    /// <param name="repeatsAll">Whether the host may know nothing of what it has taken.</param>
    public (Dictionary<string, long> Receivers, TimedReport[] Reports) Peek(bool repeatsAll)
    {
        long afterSerial = repeatsAll ? 0 : _takenSerial;
        IEnumerable<TimedReport> standing = _standing.Values
            .Where(report => report.Serial > afterSerial)
            .OrderBy(report => report.Serial)
            .Select(report => report.Timed with { IsRepeat = report.Serial <= _takenSerial });
        long bytes = 0;
        TimedReport[] counted =
        [
            .. _counted
                .TakeWhile((next, place) => (bytes += next.Report.Bytes) < MostBatchBytes || place == 0)
                .Select(next => new TimedReport(next.Report.Unpack(), next.AtUnixMs)),
        ];
        _peeked = (_serial, counted.Length);
        var receivers = _receivers.Where(receiver => receiver.Value.Serial > afterSerial);
        return (receivers.ToDictionary(each => each.Key, each => each.Value.ToldVersion), [.. standing, .. counted]);
    }

    public void RemovePeeked()
    {
        _takenSerial = _peeked.Serial;
        RemoveCounted();
    }

    /// <summary>Removes only the counted reports of the last batch, and says how many they were.</summary>
    public int RemoveCounted()
    {
        for (int gone = 0; gone < _peeked.Counted; gone++)
        {
            (WaitingReport report, _, Action left) = _counted.Dequeue();
            _countedBytes -= report.Bytes;
            left();
        }

        return _peeked.Counted;
    }
}
