using System.Collections.Concurrent;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Obeys decisions: it tells the listener what changed, only then confirms, and withdraws what expires.</summary>
internal sealed class LeaseTable : IDisposable
{
    private readonly TimeProvider _time;
    private readonly ListenerGate _gate;
    private readonly ReportQueue _queue;
    private readonly ITimer _expiryTimer;

    // Read without the gate, so that a listener may hold its own lock while it asks.
    private readonly ConcurrentDictionary<string, ChannelChange> _inForce = [];

    // These four are used only inside the gate. The first has the earliest decision that a radio may confirm.
    private readonly Dictionary<string, Stamp> _awaited = [];
    private readonly HashSet<string> _everOrdered = [];
    private readonly Dictionary<string, ChannelLease> _leases = [];
    private long _nextExpiryMs = long.MaxValue;

    public LeaseTable(TimeProvider time, ListenerGate gate, ReportQueue queue)
    {
        _time = time;
        _gate = gate;
        _queue = queue;
        _expiryTimer =
            time.CreateTimer(_ => gate.Run(ExpireAll), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>A change is then confirmed only once its radio has answered it.</summary>
    public bool RadiosConfirm { get; init; }

    public ChannelSet ChannelsOf(string station) =>
        _inForce.TryGetValue(station, out ChannelChange? change) && _time.MonotonicMs < change.ValidUntilMs
            ? change.Channels
            : ChannelSet.Empty;

    public void Obey(Decision decision) => _gate.Run(listener => Obey(decision, listener));

    /// <summary>Tells a new stream what the station is using, if it ever had a decision.</summary>
    public void Reconfirm(string station) => _gate.Run(listener =>
    {
        if (_leases.TryGetValue(station, out ChannelLease? lease))
        {
            Confirm(station, lease, listener);
        }
    });

    /// <summary>
    /// Takes a radio's answer. One to a decision with other channels than the latest confirms nothing.
    /// </summary>
    public void TakeAnswer(string station, Stamp stamp) => _gate.Run(listener =>
    {
        if (_awaited.TryGetValue(station, out Stamp earliest)
            && !earliest.IsAfter(stamp) && !stamp.IsAfter(_leases[station].Newest))
        {
            _awaited.Remove(station);
            if (_inForce.TryGetValue(station, out ChannelChange? change) && change.ValidUntilMs == ChannelLease.Never)
            {
                _queue.NoteMove(station, change.Channels);
            }

            Confirm(station, _leases[station], listener);
        }
    });

    public void Dispose()
    {
        _expiryTimer.Dispose();
        _inForce.Clear();
    }

    private void Obey(Decision decision, IRadioListener listener)
    {
        string station = decision.Station;
        if (!_leases.TryGetValue(station, out ChannelLease? lease))
        {
            _leases[station] = lease = new ChannelLease();
        }

        (string storeBefore, long termBefore) = (lease.StoreId, lease.Newest.Term);

        // Channels that never expire rest on no store's permits, so the radio goes straight from them to the new ones.
        bool outlastsStore = lease.ValidUntilMs == ChannelLease.Never && !decision.Keep;
        var stamp = new Stamp((long)decision.Term, (long)decision.Seq);
        var channels = ChannelSet.Of(decision.Channels.Select(channel => (int)channel));
        bool accepted = decision.Keep
            ? lease.TryKeep(decision.StoreId, stamp)
            : lease.TryAccept(decision.StoreId, stamp, channels, decision.ValidUntilMs);

        if (lease.StoreId != storeBefore && !outlastsStore)
        {
            Withdraw(station, lease, "the controller's store changed", listener);
        }

        if (RadiosConfirm && lease.StoreId != storeBefore)
        {
            _awaited[station] = lease.Newest;
        }

        if (accepted && (!decision.Keep || !_inForce.ContainsKey(station)))
        {
            Publish(ChangeFor(decision, lease), listener);
        }
        else if (_awaited.ContainsKey(station) && _inForce.TryGetValue(station, out ChannelChange? unanswered))
        {
            listener.OnRenewal(unanswered with { Stamp = lease.Newest, StoreId = lease.StoreId });
        }

        // A radio that this agent has never given anything has nothing to give up, so it need not answer.
        if (decision.Channels.Count > 0 || decision.ValidUntilMs == ChannelLease.Never)
        {
            _everOrdered.Add(station);
        }
        else if (!decision.Keep && !_everOrdered.Contains(station))
        {
            _awaited.Remove(station);
        }

        // A restarted controller has forgotten what was reported to it.
        if (termBefore != 0 && (lease.StoreId != storeBefore || lease.Newest.Term != termBefore))
        {
            _queue.RepeatState(station);
        }

        Confirm(station, lease, listener);
    }

    private ChannelChange ChangeFor(Decision decision, ChannelLease lease)
    {
        long nowMs = _time.MonotonicMs;
        ChannelSet channels = lease.ChannelsAt(nowMs);
        bool cameTooLate = channels.IsEmpty && decision.Channels.Count > 0;
        return new ChannelChange(
            decision.Station,
            lease.Newest,
            channels,
            channels.IsEmpty ? [] : decision.CentresHz,
            cameTooLate ? "decision expired" : decision.Reason,
            lease.ValidUntilMs,
            decision.HasBusyReportClockMs ? decision.BusyReportClockMs : null,
            nowMs)
        {
            StoreId = lease.StoreId,
        };
    }

    private void Publish(ChannelChange change, IRadioListener listener)
    {
        bool isRenewal = _inForce.TryGetValue(change.Station, out ChannelChange? before)
            && before.Channels.Equals(change.Channels) && before.CentresHz.SequenceEqual(change.CentresHz);
        _inForce[change.Station] = change;
        WatchExpiry(change);
        bool neverExpires = change.ValidUntilMs == ChannelLease.Never;

        // A radio that has gone elsewhere by itself must be told the same channels again.
        if (isRenewal && !(neverExpires && _queue.IsSaidToBeOff(change.Station, change.Channels)))
        {
            listener.OnRenewal(change);
            return;
        }

        if (RadiosConfirm)
        {
            _awaited[change.Station] =
                isRenewal ? _awaited.GetValueOrDefault(change.Station, change.Stamp) : change.Stamp;
        }
        else if (neverExpires)
        {
            // First, so that what the radio reports in answer counts as newer.
            _queue.NoteMove(change.Station, change.Channels);
        }

        listener.OnChannels(change);
    }

    private void Withdraw(string station, ChannelLease lease, string reason, IRadioListener listener)
    {
        if (_inForce.TryGetValue(station, out ChannelChange? before) && !before.Channels.IsEmpty)
        {
            long nowMs = _time.MonotonicMs;
            var none = new ChannelChange(station, lease.Newest, ChannelSet.Empty, [], reason, nowMs, null, nowMs);
            Publish(none with { StoreId = lease.StoreId }, listener);
        }
    }

    private void WithdrawIfExpired(string station, ChannelLease lease, long nowMs, IRadioListener listener)
    {
        if (lease.ChannelsAt(nowMs).IsEmpty)
        {
            Withdraw(station, lease, "decision expired", listener);
        }
    }

    private void Confirm(string station, ChannelLease lease, IRadioListener listener)
    {
        // The timer may be late, and the listener must hear of an expiry before the controller does.
        long nowMs = _time.MonotonicMs;
        WithdrawIfExpired(station, lease, nowMs, listener);
        if (_awaited.ContainsKey(station))
        {
            return;
        }

        var confirmation = new Confirmation
        {
            StoreId = lease.StoreId,
            Term = (ulong)lease.Newest.Term,
            Seq = (ulong)lease.Newest.Seq,
            Channels = { lease.ChannelsAt(nowMs).Select(channel => (uint)channel) },
            RemainingMs = uint.CreateSaturating(lease.RemainingMsAt(nowMs)),
        };
        _queue.AddUrgent(new Report { Station = station, Confirmation = confirmation });
    }

    private void ExpireAll(IRadioListener listener)
    {
        _nextExpiryMs = long.MaxValue;
        foreach ((string station, ChannelLease lease) in _leases)
        {
            WithdrawIfExpired(station, lease, _time.MonotonicMs, listener);
            if (_inForce.TryGetValue(station, out ChannelChange? change))
            {
                WatchExpiry(change);
            }
        }
    }

    private void WatchExpiry(ChannelChange change)
    {
        if (!change.Channels.IsEmpty && change.ValidUntilMs < _nextExpiryMs)
        {
            _nextExpiryMs = change.ValidUntilMs;
            long waitMs = Math.Clamp(_nextExpiryMs - _time.MonotonicMs, 1, int.MaxValue);
            _expiryTimer.Change(TimeSpan.FromMilliseconds(waitMs), Timeout.InfiniteTimeSpan);
        }
    }
}
