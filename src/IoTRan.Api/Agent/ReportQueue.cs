using IoTRan.Api.V1;
using IoTRan.Radio;
using Content = IoTRan.Api.V1.Report.ContentOneofCase;

namespace IoTRan.Api;

/// <summary>
/// What waits to be sent, in lanes. The agent's own urgent reports go first, then the long lists that it repeats, then
/// the radios' reports, and activity last.
/// </summary>
/// <param name="time">The agent's clock.</param>
/// <param name="holdForMs">How long a full queue waits for its first stream before it drops reports.</param>
/// <param name="activityBytes">How much activity may wait.</param>
public sealed partial class ReportQueue(
    TimeProvider time, int holdForMs = 0, int activityBytes = ActivityBacklog.UsualCapacityBytes)
{
    public const int CapacityBytes = 8 << 20;

    // A shared network's reports keep their worth, so a full queue waits about as long as a silo takes to restart.
    private const int SharedHoldMs = 30_000;

    private readonly Lock _lock = new();
    private readonly NewestReports _urgent = new();
    private readonly NewestReports _repeatedLists = new();
    private readonly Queue<(Report Report, int Bytes)> _reports = [];
    private readonly ActivityBacklog _activity = new(activityBytes);
    private readonly StateReports _state = new();

    // By station: how many reports had been queued when it last changed channel.
    private readonly Dictionary<string, long> _queuedBeforeMove = [];

    private SendWindow _window = new();
    private TaskCompletionSource? _changed;
    private long _dequeued;
    private long _holdsUntilMs = time.MonotonicMs + holdForMs;
    private int _queuedBytes;
    private long _dropped;
    private bool _finished;

    // Null while there is no stream to send on.
    private Welcome? _welcome;

    public long DroppedReports => Interlocked.Read(ref _dropped);

    /// <summary>The radios' reports that have not been sent.</summary>
    public int Waiting => Locked(() => _reports.Count + _activity.Count);

    /// <summary>Those of them that are windows of activity.</summary>
    public int WaitingWindows => Locked(() => _activity.Count);

    /// <summary>There is a stream, and every report of the radios has been taken for it.</summary>
    public bool IsDrained => Locked(() => _welcome is not null && Waiting == 0);

    /// <summary>There is a stream, and its silo has yet to use some of the reports that do not go stale.</summary>
    public bool IsBehind => Locked(() =>
        _welcome is not null && (_activity.Count > 0 || !_window.IsEmpty || (_welcome.Shared && _reports.Count > 0)));

    /// <summary>Waits while <see cref="IsBehind"/>.</summary>
    public async Task FlushAsync(CancellationToken cancellation)
    {
        while (Locked(() => IsBehind ? NextChange() : null) is { } changed)
        {
            await changed.WaitAsync(cancellation);
        }
    }

    public bool HasRoomForActivity(string station) => Locked(() => _activity.HasRoomFor(station));

    /// <summary>Waits for room while there is a stream. Without one it soon makes room, as a live radio cannot wait.</summary>
    public async ValueTask AddAsync(Report report, CancellationToken cancellation)
    {
        report.ClockMs = time.MonotonicMs;
        int bytes = ReportSizes.CostOf(report);
        while (TryAdd(report, bytes) is { } roomMayBeFree)
        {
            await roomMayBeFree.WaitAsync(cancellation);
        }
    }

    public void AddUrgent(Report report)
    {
        lock (_lock)
        {
            if (!_finished)
            {
                (report.Heard is null ? _urgent : _repeatedLists).Add(report);
                SignalChange();
            }
        }
    }

    /// <summary>Sends the station's last report of each kind of state again. A newer one that is waiting will follow.</summary>
    public void RepeatState(string station) => Locked(() => Repeat(_state.Of(station)));

    /// <summary>Likewise for the nodes of the uplink.</summary>
    public void RepeatArrivals() => Locked(() => Repeat(_state.Arrivals));

    /// <summary>
    /// Notes that the radio has obeyed a decision that does not expire, which outdates whatever it has said it is using. From
    /// now on these channels are repeated instead, so that even a controller that has lost its store starts from them.
    /// </summary>
    public void NoteMove(string station, ChannelSet channels)
    {
        var inUse = new ChannelsInUse { Channels = { channels.Select(channel => (uint)channel) } };
        var report = new Report { Station = station, Using = inUse };
        lock (_lock)
        {
            _queuedBeforeMove[station] = _dequeued + _reports.Count;
            _state.Keep(report);
            if (_urgent.Has(ReportKey.Of(report)))
            {
                _urgent.Add(new Report(report));
            }
        }
    }

    /// <summary>Whether the controller was last told that the radio is on other channels than these.</summary>
    public bool IsSaidToBeOff(string station, ChannelSet channels) => Locked(() =>
        _state.Find(new(station, Content.Using)) is { } report
        && !report.Using.Channels.ToChannelSet().Equals(channels));

    /// <summary>Keeps the channels of a shared network's radio, which stays on them. Its station may come back.</summary>
    public void ForgetState(string station) =>
        Locked(() => _state.Forget(station, keepsChannels: _queuedBeforeMove.ContainsKey(station)));

    public void ForgetArrivals(string node) => Locked(() => _state.Forget(ReportKey.OfNode(node, Content.Arrivals)));

    /// <summary>Call it before anything is repeated for a new welcome, whose band may lack the channels last in use.</summary>
    public void SetPlan(BandPlan? plan) => Locked(() => _state.Plan = plan);

    /// <summary>Starts sending under a network's settings, or with null holds everything back.</summary>
    public void SetStream(Welcome? welcome)
    {
        lock (_lock)
        {
            if (_welcome is not null)
            {
                _holdsUntilMs = time.MonotonicMs + (_welcome.Shared ? SharedHoldMs : 0);
            }

            if (welcome is null)
            {
                _activity.PutBack(_finished ? [] : _window.OwedActivity);
                _window = new SendWindow();
            }

            (_welcome, _state.IsShared) = (welcome, welcome?.Shared ?? false);
            SignalChange();
        }
    }

    /// <summary>Replaces all that waits with the agent's last words. Anything later would attach its station again.</summary>
    public void Finish(IEnumerable<Report> lastReports)
    {
        lock (_lock)
        {
            _reports.Clear();
            _activity.Clear();
            _repeatedLists.Clear();
            _urgent.Clear();
            foreach (Report report in lastReports)
            {
                AddUrgent(report);
            }

            _finished = true;
            SignalChange();
        }
    }

    private void Repeat(IEnumerable<Report> reports)
    {
        foreach (Report report in reports)
        {
            AddUrgent(new Report(report) { Id = 0 });
        }
    }

    private Task? TryAdd(Report report, int bytes)
    {
        lock (_lock)
        {
            bool isActivity = report.Activity is not null;
            while (!_finished && (isActivity ? !_activity.HasRoomFor(report.Station) : _queuedBytes >= CapacityBytes))
            {
                if (_welcome is not null)
                {
                    return NextChange();
                }

                if (_holdsUntilMs - time.MonotonicMs is > 0 and long leftMs)
                {
                    return Task.WhenAny(NextChange(), Task.Delay(TimeSpan.FromMilliseconds(leftMs), time));
                }

                if (isActivity)
                {
                    _dropped++;
                    return null;
                }

                DropOldest();
            }

            if (_finished)
            {
                return null;
            }

            if (isActivity)
            {
                _activity.Add(report);
            }
            else
            {
                _reports.Enqueue((report, bytes));
                _queuedBytes += bytes;
            }

            SignalChange();
            return null;
        }
    }

    private void DropOldest()
    {
        if (Dequeue() is not { } oldest)
        {
            return;
        }

        if (_state.Find(ReportKey.Of(oldest)) == oldest)
        {
            AddUrgent(oldest);
        }
        else
        {
            _dropped++;
        }
    }

    // Null for a report of the channels that the radio has left since.
    private Report? Dequeue()
    {
        (Report report, int bytes) = _reports.Dequeue();
        _queuedBytes -= bytes;
        _dequeued++;
        if (report.Using is not null && _dequeued <= _queuedBeforeMove.GetValueOrDefault(report.Station))
        {
            return null;
        }

        _state.Note(report);
        return report;
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }

    private void Locked(Action change)
    {
        lock (_lock)
        {
            change();
        }
    }

    private Task NextChange() => (_changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    private void SignalChange()
    {
        _changed?.SetResult();
        _changed = null;
    }
}
