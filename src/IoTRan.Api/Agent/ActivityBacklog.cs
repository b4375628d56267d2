using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>Windows of activity that wait to be sent: each station's in order, and the stations by turns.</summary>
public sealed class ActivityBacklog(int capacityBytes)
{
    public const int UsualCapacityBytes = 256 << 20;
    private const int UnpackedBytes = 4 << 20;

    private readonly Dictionary<string, StationQueue> _queues = [];
    private readonly Queue<StationQueue> _turns = [];
    private long _bytes;
    private ulong _sequence;

    public int Count { get; private set; }

    /// <summary>A station may have as much as is still free, so one alone leaves half for the others.</summary>
    public bool HasRoomFor(string station) => (_queues.GetValueOrDefault(station)?.Bytes ?? 0) < capacityBytes - _bytes;

    /// <summary>Numbers the window, so that its station can tell if it comes twice.</summary>
    public void Add(Report report)
    {
        report.Sequence = ++_sequence;
        Enter(report, isOldest: false);
    }

    /// <summary>
    /// Takes back windows that may not have arrived, oldest first. They go before their stations' others.
    /// </summary>
    public void PutBack(IEnumerable<Report> windows)
    {
        foreach (Report report in windows.Reverse())
        {
            Enter(report, isOldest: true);
        }
    }

    /// <summary>The oldest window of the next station that the stream has room for, if any.</summary>
    public (Report Report, int Bytes)? TryTake(SendWindow room)
    {
        for (int tries = room.IsOpen ? _turns.Count : 0; tries > 0; tries--)
        {
            StationQueue queue = _turns.Dequeue();
            if (!room.IsOpenFor(queue.Station))
            {
                _turns.Enqueue(queue);
                continue;
            }

            WaitingReport window = queue.Windows.First!.Value;
            queue.Windows.RemoveFirst();
            Account(queue, windows: -1, -window.Bytes);
            if (queue.Windows.Count > 0)
            {
                _turns.Enqueue(queue);
            }
            else
            {
                _queues.Remove(queue.Station);
            }

            return (window.Unpack(), window.Bytes);
        }

        return null;
    }

    public void Clear()
    {
        _queues.Clear();
        _turns.Clear();
        (_bytes, Count) = (0, 0);
    }

    private void Enter(Report report, bool isOldest)
    {
        if (!_queues.TryGetValue(report.Station, out StationQueue? queue))
        {
            _turns.Enqueue(queue = _queues[report.Station] = new StationQueue(report.Station));
        }

        var window = WaitingReport.Of(report, isBacklog: _bytes >= UnpackedBytes);
        _ = isOldest ? queue.Windows.AddFirst(window) : queue.Windows.AddLast(window);
        Account(queue, windows: 1, window.Bytes);
    }

    private void Account(StationQueue queue, int windows, int bytes)
    {
        Count += windows;
        queue.Bytes += bytes;
        _bytes += bytes;
    }

    private sealed class StationQueue(string station)
    {
        public string Station => station;

        public LinkedList<WaitingReport> Windows { get; } = [];

        public long Bytes { get; set; }
    }
}
