using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>
/// The radios' side of the stream, for any number of stations of one network. It connects in the background, for as
/// long as it takes, and keeps the permit rules on the radios' behalf. Every member is safe to call from any thread.
/// </summary>
public sealed class RadioAgent : IAsyncDisposable
{
    private const int HeartbeatMs = 1000;
    private const int HeartbeatChecksPerPeriod = 4;
    private const int DropNoticeGapMs = 10_000;
    private const int FirstConnectionMs = 3000;

    private static readonly TimeSpan LeaveLimit = TimeSpan.FromSeconds(1);

    private readonly TimeProvider _time = TimeProvider.System;
    private readonly CancellationTokenSource _leave = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly ListenerGate _gate;
    private readonly ReportQueue _queue;
    private readonly StationRoster _roster;
    private readonly LeaseTable _leases;
    private readonly UplinkAgent _uplink;
    private readonly ResponseHandler _handler;
    private readonly SettlePoller _poller;
    private readonly ConnectionLoop _connection;
    private readonly Task _running;
    private int _disposed;

    public RadioAgent(
        IReadOnlyList<Uri> servers, string network, IRadioListener listener, bool wantVerdicts = false,
        bool allocatorOnly = false, bool sensorOnly = false, bool radiosConfirm = false)
    {
        var hello = new Hello
        {
            Network = network,
            AgentId = Guid.NewGuid().ToString("N"),
            WantVerdicts = wantVerdicts,
            AllocatorOnly = allocatorOnly,
            SensorOnly = sensorOnly,

            // With no other silo to go to, haste gains nothing.
            WantHeartbeats = servers.Count > 1,
        };
        _gate = new ListenerGate(listener);
        _queue = new ReportQueue(_time, holdForMs: FirstConnectionMs);
        _roster = new StationRoster(_time);
        _leases = new LeaseTable(_time, _gate, _queue) { RadiosConfirm = radiosConfirm };
        _uplink = new UplinkAgent(_gate, _queue) { NodesConfirm = radiosConfirm };
        _handler = new ResponseHandler(_gate, _queue, _roster, _leases, _uplink);
        _poller = new SettlePoller(_queue, _roster, _uplink);
        _connection = new ConnectionLoop(servers, hello, _gate, _queue, _roster, _handler);

        _running = Task.WhenAll(
            Task.Run(() => _connection.RunAsync(_leave.Token, _abort.Token)),
            Task.Run(() => KeepAliveAsync(_leave.Token)));
    }

    /// <summary>The monotonic clock that stamps reports, and on which decisions expire.</summary>
    public long ClockMs => _time.MonotonicMs;

    /// <summary>Reports that went stale in the queue, or did not fit in it while there was no silo.</summary>
    public long DroppedReports => _queue.DroppedReports;

    public bool HasReachedSilo => _connection.HasReachedSilo;

    /// <summary>There is a stream, and it has taken every report.</summary>
    public bool IsCaughtUp => _queue.IsDrained;

    /// <inheritdoc cref="ReportQueue.IsBehind"/>
    public bool IsBehind => _queue.IsBehind;

    /// <inheritdoc cref="ReportQueue.Waiting"/>
    public int WaitingReports => _queue.Waiting;

    /// <summary>The windows of activity that have not been sent.</summary>
    public int WaitingWindows => _queue.WaitingWindows;

    /// <summary>The network's latest settings, or null if it has never been reached.</summary>
    public Welcome? Welcome => _handler.LatestWelcome;

    /// <summary>Faults with what the listener threw, and otherwise never ends.</summary>
    public Task ListenerFailure => _gate.Failure;

    public async Task<Welcome> WaitForNetworkAsync(CancellationToken cancellation)
    {
        await _handler.Welcomed.WaitAsync(cancellation);
        return _handler.LatestWelcome!;
    }

    /// <summary>Empty once the station's last decision has expired.</summary>
    public ChannelSet ChannelsOf(string station) => _leases.ChannelsOf(station);

    /// <summary>Asks for the station's current decision without reporting anything.</summary>
    public void Attach(string station) => _queue.AddUrgent(new Report { Station = station });

    /// <summary>
    /// With radiosConfirm, for radios out of the listener's reach: this one has put the decision in force.
    /// </summary>
    public void Confirm(string station, Stamp stamp) => _leases.TakeAnswer(station, stamp);

    /// <summary>Likewise for a node of the uplink. The server's id is empty.</summary>
    public void ConfirmUplink(string node, ulong version) => _uplink.TakeAnswer(node, version);

    /// <summary>Queues a report. It must not be changed afterwards, since a new stream may need it again.</summary>
    public ValueTask ReportAsync(Report report, CancellationToken cancellation = default)
    {
        if (report.Arrivals is not null)
        {
            _uplink.NoteReport();
        }

        // Sent as it is, it would break this stream, and as a report of state every later one.
        if (ReportSizes.Check(report) is { } refusal)
        {
            _gate.Run(listener => listener.OnRefusal(refusal));
            report = new Report { Id = report.Id, Unreadable = refusal.Reason };
        }

        return ListenerFailure.IsFaulted ? new ValueTask(ListenerFailure) : _queue.AddAsync(report, cancellation);
    }

    /// <summary>The levels are copied, so the caller may use the array again.</summary>
    public ValueTask ReportEnergyAsync(
        string station, int firstChannel, float[] dbm, ulong id = 0, CancellationToken cancellation = default)
    {
        var energy = new Energy { FirstChannel = checked((uint)firstChannel), Dbm = { dbm } };
        return ReportAsync(new Report { Station = station, Id = id, Energy = energy }, cancellation);
    }

    /// <summary>Whether a window of the station's would be queued at once.</summary>
    public bool HasRoomForActivity(string station) => _queue.HasRoomForActivity(station);

    /// <inheritdoc cref="ReportQueue.FlushAsync"/>
    public Task FlushAsync(CancellationToken cancellation) => _queue.FlushAsync(cancellation);

    /// <summary>True once all is sent and every accepted station stays settled; false after the limit.</summary>
    public async Task<bool> SettleAsync(TimeSpan limit, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(limit);
        try
        {
            await _poller.WaitAsync(patience.Token);
            return true;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Leaves, waiting at most a second.</summary>
    public ValueTask DisposeAsync() => new(LeaveAsync(LeaveLimit));

    /// <summary>Gives every channel back, so the radios must have stopped. The listener is not called again.</summary>
    public async Task LeaveAsync(TimeSpan limit)
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
        {
            return;
        }

        Task timeUp = Task.Delay(limit);
        _gate.Close(limit);
        _leases.Dispose();
        var farewells = _roster.NotRefused.Select(station => new Report { Station = station, Leaving = true });

        // Radios that are out of reach go on until their decisions expire, so nothing is given back for them.
        _queue.Finish(_leases.RadiosConfirm ? [] : [.. farewells, .. _uplink.Farewells()]);
        await _leave.CancelAsync();
        await Task.WhenAny(_running, _queue.IsDrained ? timeUp : Task.CompletedTask);
        await _abort.CancelAsync();
    }

    // Decisions expire counting from a station's latest report, so a quiet station must still show its clock.
    private async Task KeepAliveAsync(CancellationToken leave)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(HeartbeatMs / HeartbeatChecksPerPeriod), _time);
        long announcedDrops = 0;
        long nextDropNoticeMs = 0;
        while (await timer.WaitForNextTickAsync(leave))
        {
            _roster.SilentSince(ClockMs - HeartbeatMs).ForEach(Attach);
            if (DroppedReports > announcedDrops && ClockMs >= nextDropNoticeMs)
            {
                announcedDrops = DroppedReports;
                nextDropNoticeMs = ClockMs + DropNoticeGapMs;
                _gate.Notify($"Dropped {announcedDrops} reports so far, which could not be sent in time.");
            }
        }
    }
}
