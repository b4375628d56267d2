using IoTRan.Api.V1;
using IoTRan.Control.Join;
using IoTRan.Control.Loops;
using IoTRan.Grains.Loops;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Loops;

/// <summary>What a lane needs of its stream.</summary>
/// <param name="Grains">The cluster's.</param>
/// <param name="AgentId">That of the stream's agent.</param>
/// <param name="NetworkVersion">Gives that of the stream's latest copy of its network.</param>
/// <param name="Losses">Counts the reports that are not used.</param>
/// <param name="Time">The loops' clock.</param>
/// <param name="Logger">The stream's.</param>
/// <param name="Ended">Ends all waiting and retrying.</param>
internal sealed record LaneContext(
    IGrainFactory Grains,
    string AgentId,
    Func<long> NetworkVersion,
    LossCounter Losses,
    TimeProvider Time,
    ILogger Logger,
    CancellationToken Ended);

/// <summary>
/// One stream's subscription to one loop: reports go up, one call at a time, and the host pushes orders down. It keeps
/// what a host must be told again, so nothing is lost when a call fails or the host restarts. For any thread.
/// </summary>
/// <param name="key">The host's.</param>
/// <param name="context">The stream's.</param>
/// <param name="lanes">Takes the orders.</param>
/// <param name="join">The station's, if the loop is one station's.</param>
internal sealed partial class PlanLane(LoopKey key, LaneContext context, PlanLanes lanes, StationJoin? join)
{
    // With the review's interval on top, a host hears from the stream every second.
    private const int HeartbeatMs = 750;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private readonly IPlanHost _host = key.HostIn(context.Grains);
    private readonly LaneQueue _queue = new(key.Kind);
    private Guid _subscription;
    private bool _isSubscribed;
    private bool _isCallDue;
    private bool _isCalling;
    private bool _isSettled;
    private bool _isInUse;
    private bool _isOver;
    private bool _isFailing;
    private (long NetworkVersion, int? Granted, long AtMs) _lastCall;

    /// <summary>The reports that have not yet reached the host.</summary>
    public int Waiting
    {
        get
        {
            lock (_gate)
            {
                return _queue.Waiting;
            }
        }
    }

    public bool IsCalling => Volatile.Read(ref _isCalling);

    private bool HasUntoldGrants => join is { HasDevices: true } && join.Granted() != _lastCall.Granted;

    /// <summary>The receiver is to be told its plan in force, if it has one.</summary>
    public void Attach(string receiver)
    {
        lock (_gate)
        {
            _queue.Follow(receiver);
            _isSettled = false;
            Call();
        }
    }

    /// <inheritdoc cref="LaneQueue.Add"/>
    public void Add(Report report, Action? left)
    {
        lock (_gate)
        {
            if (_queue.Add(new TimedReport(report, context.Time.UnixMs), left) && ReportChecks.IsFromRadio(report))
            {
                context.Losses.CountDropped();
            }

            _isInUse = true;
            _isSettled = false;
            Call();
        }
    }

    /// <summary>Whether all that follows from the reports has been delivered. If unsure, it asks the host.</summary>
    public bool IsSettled()
    {
        lock (_gate)
        {
            if (!_isSettled && !_isCalling)
            {
                Call();
            }

            return _isSettled && !HasUntoldGrants && join is not { IsWaiting: true };
        }
    }

    /// <summary>
    /// Calls the host if the settings or the station's channels have changed, and otherwise now and then: to show that
    /// the receivers are there, and to find out if it has restarted. A lane with no report or plan costs nothing.
    /// </summary>
    public void Review()
    {
        lock (_gate)
        {
            bool isHeartbeatDue = !_isCalling && context.Time.MonotonicMs - _lastCall.AtMs >= HeartbeatMs;
            bool hasNews = HasUntoldGrants || (_isInUse && context.NetworkVersion() != _lastCall.NetworkVersion);
            _isSettled &= !hasNews;
            if (hasNews || (isHeartbeatDue && ((_isInUse && !_isOver) || !_isSettled)))
            {
                Call();
            }
        }
    }

    /// <summary>False for orders of an earlier subscription, which may be older than those since.</summary>
    public bool TryDeliver(LoopDelivery delivery)
    {
        lock (_gate)
        {
            if (delivery.Subscription != _subscription)
            {
                return false;
            }

            foreach (PlanOrder order in delivery.Orders)
            {
                _queue.NoteTold(order);
                lanes.Send(key.Kind, order);
                _isInUse |= order.Message is not null || join is { HasDevices: true };
            }

            _isSettled = false;
            return true;
        }
    }

    private void Call()
    {
        _isCallDue = true;
        if (!_isCalling)
        {
            _isCalling = true;
            Task.Run(CallWhileDueAsync, CancellationToken.None).Ignore();
        }
    }

    private async Task CallWhileDueAsync()
    {
        while (!context.Ended.IsCancellationRequested && TakeBatch() is { } batch)
        {
            try
            {
                Finish(await _host.Submit(batch, lanes.Observer));
            }
            catch (Exception failure) when (failure.IsWorthRetrying())
            {
                Finish(LoopReceipt.NoRoom);
                await Task.Delay(RetryAfter, context.Ended);
            }
            catch (Exception failure)
            {
                GiveUp(failure);
            }
        }
    }

    private LoopBatch? TakeBatch()
    {
        lock (_gate)
        {
            _isCalling = _isCallDue;
            _isCallDue = false;
            if (!_isCalling)
            {
                return null;
            }

            _subscription = _isSubscribed ? _subscription : Guid.NewGuid();
            _lastCall = (context.NetworkVersion(), join?.Granted(), context.Time.MonotonicMs);
            (Dictionary<string, long> receivers, TimedReport[] reports) = _queue.Peek(repeatsAll: !_isSubscribed);
            var input = new LoopInput(context.AgentId, reports) { Granted = _lastCall.Granted };
            return new LoopBatch(_subscription, _lastCall.NetworkVersion, input)
            {
                IsFirst = !_isSubscribed,
                Receivers = receivers,
                Stopped = key.Kind.SpansStations ? lanes.StoppedStations() : [],
            };
        }
    }

    private void Finish(LoopReceipt receipt)
    {
        lock (_gate)
        {
            bool isTaken = receipt is not (LoopReceipt.Unsubscribed or LoopReceipt.NoRoom);
            if (isTaken)
            {
                _queue.RemovePeeked();
                _isFailing = false;
            }

            _isSubscribed = isTaken || (_isSubscribed && receipt != LoopReceipt.Unsubscribed);
            _isCallDue |= !isTaken || _queue.HasCounted;
            _isOver = receipt == LoopReceipt.Over;
            _isSettled = (_isOver || receipt == LoopReceipt.Settled) && !_isCallDue;
        }
    }

    // Such as for a stored plan in a newer format. Counted reports that were kept would in time stop the whole stream.
    private void GiveUp(Exception failure)
    {
        lock (_gate)
        {
            if (!_isFailing)
            {
                LogReportsLost(context.Logger, failure, key);
            }

            context.Losses.CountDropped(_queue.RemoveCounted());
            _isFailing = true;
            _isSubscribed = false;
            _isCallDue |= _queue.HasCounted;
            _isSettled = !_isCallDue && _queue.Waiting == 0;
        }
    }

    [LoggerMessage(LogLevel.Error, "The loop {Loop} cannot take reports. Those that add up are lost.")]
    private static partial void LogReportsLost(ILogger logger, Exception failure, LoopKey loop);
}
