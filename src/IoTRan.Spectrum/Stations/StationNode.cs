using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Stations;

/// <summary>A station that senses, asks for free channels, and uses those permitted.</summary>
public sealed class StationNode : IPersistentNode<ChannelCheckpoint>
{
    private const int BusyStepMs = 50;

    // A renewal may wait this long at each end, and must be answered before the holder asks again.
    private const int LongestIdleStepMs = 450;
    private const int IdleStepsPerRenewal = 6;
    private const int RepeatWhenUnsettledMs = 1000;
    private const int NewPlanSpreadsMs = 1000;

    private readonly Experiment _experiment;
    private readonly PersistentChannels _persistent;
    private readonly StationDemand _demand = new();
    private readonly PermitArbiter _arbiter;
    private readonly ChannelGate _gate;
    private readonly NeighbourExchange _exchange;
    private readonly PermitRouter _permits;
    private ChannelChooser _chooser;
    private ChannelSet _wanted = ChannelSet.Empty;
    private SensingOrder? _sensingOrder;
    private ChannelSet _watched = ChannelSet.Empty;
    private bool _hasNews = true;
    private long _deafUntilMs = long.MinValue;
    private long _changeSeenAtMs;
    private long _stateRepeatedAtMs;
    private long? _busyReportClockMs;

    public StationNode(
        StationSetup setup, StationTerm term, long nowMs, Experiment? experiment = null,
        ChannelCheckpoint? checkpoint = null)
    {
        (Setup, Term) = (setup, term);
        _experiment = experiment ?? new Experiment();
        _persistent = new PersistentChannels(setup, checkpoint, nowMs);
        _arbiter = new PermitArbiter(term, _experiment.Waived);
        _gate = new ChannelGate(term, _experiment.Waived);
        _exchange = new NeighbourExchange(setup.Number, term);
        _permits = new PermitRouter(setup.Number, _arbiter, _gate, _exchange);
        _chooser = new ChannelChooser(setup.Number, setup.Settings, term, _persistent, _experiment.Allocator?.Invoke());
        _changeSeenAtMs = _stateRepeatedAtMs = nowMs;
        if (term.Handover is { } handover)
        {
            _arbiter.TakeOver(handover, nowMs);
        }

        Connect();
    }

    public StationSetup Setup { get; private set; }

    public StationTerm Term { get; }

    public ISensor Sensor => _chooser.Sensor;

    public int Demand => _demand.Under(Setup);

    /// <summary>A station with devices watches the bands that they are using.</summary>
    public SensingOrder SensingOrder => _sensingOrder ??= SensingOrder.For(Setup, _watched);

    /// <inheritdoc cref="ChannelChooser.Available"/>
    public ChannelSet Available => _chooser.Available;

    public ChannelSet Channels => _gate.Channels;

    /// <inheritdoc cref="ChannelChooser.Advised"/>
    public ChannelSet Advised => _chooser.Advised;

    public string Reason { get; private set; } = "no channel granted yet";

    public long Changes { get; private set; }

    public long MessagesSent { get; private set; }

    public string? AgentId => _gate.Agents.Current is { HasLeft: false } agent ? agent.Id : null;

    public IEnumerable<string> KnownAgentIds => _gate.Agents.All.Select(agent => agent.Id);

    public bool IsSettled { get; private set; }

    public bool IsReadyToMove => _gate.HasReplacedLastTerm;

    public long? ReadyForChange { get; private set; }

    public long Round => Sensor.Round;

    public int GatherMs => 10;

    public ChannelCheckpoint? Checkpoint => _persistent.Checkpoint;

    public void TakeCheckpoint(long nowMs) => _persistent.TakeCheckpoint(Setup, nowMs);

    // A channel is vacated whether or not that can be stored, so all that follows is a look for more to store.
    public void NoteStored(ChannelCheckpoint checkpoint) => _hasNews |= !ReferenceEquals(checkpoint, Checkpoint);

    public bool IsReporting(long nowMs) => Sensor.IsReporting(nowMs);

    public RadioUse RadioUseAt(long nowMs)
    {
        ChannelSet confirmed = Channels.Intersect(_gate.Agents.Current?.Confirmed ?? ChannelSet.Empty);
        bool isAwaited = !_gate.InUse.Equals(Channels) || (AgentId is not null && !confirmed.Equals(Channels));
        return new RadioUse(confirmed, _gate.InUse, IsUnknown: _gate.IsTakingOver, isAwaited);
    }

    public int StepWithinMs(long nowMs)
    {
        if (_hasNews)
        {
            return GatherMs;
        }

        // With no radio to serve, news alone sets the pace. Thousands of new stations would otherwise fill the silo.
        bool hasDeadline = (!IsSettled && _gate.Agents.Current is not null) || Setup.Change is not null
            || (Sensor is DiffusionSensor && Sensor.IsReporting(nowMs));
        long dueInMs = Math.Min(_gate.Holder.RenewAtMs, Sensor.Levels.NextStaleAtMs) - nowMs;
        int idleMs = Term.RenewEveryMs / IdleStepsPerRenewal;
        return hasDeadline ? BusyStepMs : (int)Math.Clamp(Math.Min(dueInMs, idleMs), BusyStepMs, LongestIdleStepMs);
    }

    public void Configure(StationSetup setup, long nowMs)
    {
        if (setup.Revision <= Setup.Revision)
        {
            return;
        }

        if (setup.Settings != Setup.Settings)
        {
            ReplaceChooser(setup, nowMs);
        }

        _demand.Reconfigure(Setup, setup);
        _changeSeenAtMs = setup.Change == Setup.Change ? _changeSeenAtMs : nowMs;
        (Setup, _sensingOrder) = (setup, null);
        Connect();
    }

    public bool Hear(RadioReport report, long nowMs)
    {
        _hasNews = true;
        AgentState agent = _gate.Agents.Admit(report.AgentId, Setup.Settings.StaleAfterMs, nowMs);
        agent.Hear(report.ClockMs, report.IsNewStream, nowMs);
        if (report.Confirmation is not null && _gate.Confirm(agent, report.Confirmation, nowMs) is { } takenOver)
        {
            TakeOver(takenOver, nowMs);
        }

        if (report.IsLeaving)
        {
            agent.Leave(nowMs);
        }

        if (agent != _gate.Agents.Current)
        {
            return false;
        }

        _demand.Hear(report);
        Want(report.Want);
        if (_demand.HasDevices)
        {
            _chooser.ServeDevices();
        }

        if (report.Energy is { } energy && Fits(energy, nowMs) && agent.TryMeasure(energy.FirstChannel, report.ClockMs))
        {
            _chooser.Measure(energy, report.ClockMs, nowMs);
            NoteBusyChannels(nowMs);
        }

        return true;
    }

    /// <summary>Takes a report from an external allocator or a second receiver, neither of which replaces the agent.</summary>
    public void HearOutsider(RadioReport report, long nowMs)
    {
        Want(report.Want);
        if (report.Energy is { } energy && Fits(energy, nowMs))
        {
            // A decision tells the agent when its cause was measured, which must be on that agent's clock.
            _hasNews = true;
            _chooser.Measure(energy, _gate.Agents.Current?.ClockAt(nowMs) ?? 0, nowMs);
            NoteBusyChannels(nowMs);
        }
    }

    public void Receive(NeighbourMessage message, long nowMs)
    {
        // Its permits may be about to lapse, and its answer tells whether new channels can be had.
        if (_exchange.ShowsRestart(message))
        {
            _gate.Holder.RenewNow();
        }

        if (!_exchange.Accept(message))
        {
            return;
        }

        foreach (SensingNews news in message.Sensing)
        {
            _chooser.Receive(message.From, news, nowMs);
        }

        _hasNews = _hasNews || message.IsUrgent
            || (message.Sensing.Count > 0 && Sensor.CanAdvance(Setup.Neighbours, nowMs));
        _permits.Receive(message, nowMs);
    }

    public void Step(long nowMs, IStationOutput output)
    {
        _hasNews = false;
        IReadOnlyList<SensingNews> sensing = _chooser.Sense(Setup.Neighbours, nowMs);
        NoteBusyChannels(nowMs);
        bool mayTransmit = Setup.MayTransmit && !_gate.IsTakingOver;
        bool canGetMore = _gate.Holder.CanGetMore(nowMs);
        _chooser.MayTrade = (_demand.HasDevices || Setup.Settings.IsReused) && canGetMore;
        _chooser.AreGrantsPaused = !canGetMore && !Channels.IsEmpty;
        _chooser.IsDemandAssumed = _demand.IsAssumed(Setup);
        _wanted = _chooser.Choose(Demand, mayTransmit, Channels, _gate.InUse, _exchange.States, nowMs);
        if (_demand.HasDevices && !_wanted.Equals(_watched))
        {
            (_watched, _sensingOrder) = (_wanted, null);
        }

        Decide(nowMs, output);
        (bool hasAsked, bool hasNewGrant) = _permits.Ask(_wanted, nowMs);
        _hasNews |= hasNewGrant;
        _persistent.TakeCheckpointIfDue(Setup, nowMs);

        IsSettled = Sensor.IsSettled && _chooser.Allocator.IsSettled
            && _wanted.Equals(Channels) && _gate.InUse.Equals(Channels) && !(_gate.IsTakingOver && AgentId is not null);

        // Storage must vouch for a time after the change was seen, or a successor might be running on the old lists.
        bool isReady = Setup.Change is not null && Term.ConfirmedAtMs >= _changeSeenAtMs
            && (Setup.MayTransmit || _gate.InUse.IsEmpty) && _gate.KeepsToBothLists(nowMs);
        ReadyForChange = isReady ? Setup.Change : null;

        // The state is repeated in case it was lost. It rides on renewals where there are any, at no cost.
        int repeatAfterMs = IsSettled ? Term.PermitMs / 2 : Math.Min(RepeatWhenUnsettledMs, Term.RenewEveryMs);
        bool repeatState = hasAsked || nowMs - _stateRepeatedAtMs >= repeatAfterMs;
        _stateRepeatedAtMs = repeatState ? nowMs : _stateRepeatedAtMs;
        MessagesSent += _exchange.Flush(sensing, _chooser.Allocator.State, repeatState, output);
    }

    /// <summary>For an orderly stop, after which the node must not be used. Null if it is still recovering.</summary>
    public Handover? HandOver(long nowMs) =>
        Term.IsRecovering ? null : _arbiter.HandOver(Setup.Number, _gate.SoleListener(), nowMs);

    // A report made under an earlier band plan is of other frequencies, and may not even fit this one.
    private bool Fits(EnergyReport energy, long nowMs) =>
        nowMs >= _deafUntilMs && energy.FirstChannel + energy.Dbm.Length <= Setup.Settings.Plan.Channels;

    private void Want(ChannelSet? channels)
    {
        if (channels is not null)
        {
            _hasNews = true;
            _chooser.Want(channels);
        }
    }

    private void Connect()
    {
        int[] Arbiters(Neighbour[] neighbours) =>
            Setup.Settings.IsReused ? [] : Array.ConvertAll(neighbours, neighbour => neighbour.Number);

        ChannelSet inForce = Setup.MayTransmit ? Channels : ChannelSet.Empty;
        _chooser.Obey(Setup.Controls, inForce);
        _persistent.Follow(Setup.Controls.Mode, inForce);
        _exchange.Configure(Setup.Neighbours, Setup.Joining);
        _gate.Holder.Configure([Setup.Number, .. Arbiters(Setup.Neighbours)], Arbiters(Setup.Joining), Setup.Change);
        _hasNews = true;
        IsSettled = false;
    }

    private void ReplaceChooser(StationSetup next, long nowMs)
    {
        bool staysExternal = Setup.Settings.IsAllocatedExternally && next.Settings.IsAllocatedExternally;
        ChannelSet stillWanted = staysExternal ? _chooser.Allocator.Wanted : Channels;
        bool keepsPlan = next.Settings.Plan == Setup.Settings.Plan;
        _chooser = new ChannelChooser(next.Number, next.Settings, Term, _persistent, _experiment.Allocator?.Invoke());
        _chooser.Adopt(keepsPlan ? Channels : ChannelSet.Empty, nowMs);
        _chooser.Want(keepsPlan ? stillWanted : ChannelSet.Empty);
        if (!keepsPlan)
        {
            _persistent.ForgetFrozen();
            _deafUntilMs = nowMs + NewPlanSpreadsMs;
        }
    }

    private void TakeOver(ChannelSet inUse, long nowMs)
    {
        _chooser.Adopt(inUse, nowMs);
        _persistent.TakeOver(inUse);
        bool keepsToDemand = _chooser.Allocator is LadderAllocator or PricedAllocator or ReuseAllocator;
        _demand.TakeOver(keepsToDemand ? inUse.Except(Setup.Controls.Pinned).Count : 0);
        string started = Term.Number > 1 ? "restarted" : "started";
        Reason = inUse.IsEmpty && Term.IsRecovering
            ? $"the controller {started}, and new grants wait for old permits to expire"
            : "kept through a restart";
    }

    private void NoteBusyChannels(long nowMs)
    {
        _persistent.HoldOff.Observe(Sensor.Verdicts.Busy, Setup.Settings.HoldOffMs, nowMs);
        if (_busyReportClockMs is null && Channels.Overlaps(Sensor.Verdicts.Busy))
        {
            _busyReportClockMs = Sensor.ReportClockMs;
        }
    }

    private void Decide(long nowMs, IStationOutput output)
    {
        ChannelSet before = Channels;
        _gate.Admit(_wanted, nowMs);
        if (!Channels.Equals(before))
        {
            Reason = ChangeReason.Describe(before, Channels, WhyLost);
            Changes++;
            _hasNews = true;
        }

        foreach (AgentState agent in _gate.Agents.All)
        {
            if (_gate.Decide(agent, Reason, nowMs) is { } decision)
            {
                output.Send(agent.Id == AgentId ? decision with { BusyReportClockMs = _busyReportClockMs } : decision);
            }
        }

        _busyReportClockMs = null;
    }

    private string WhyLost(int channel)
    {
        if (_wanted.Contains(channel))
        {
            return "no longer permitted by every neighbour";
        }

        if (!Setup.MayTransmit)
        {
            return "withdrawn for a change to the network";
        }

        if (Setup.Controls.IsDrained || Setup.Controls.Blocked.Contains(channel))
        {
            return Setup.Controls.IsDrained ? "withdrawn, as the station is drained" : "blocked by an operator";
        }

        return Demand == 0 && _chooser.Available.Contains(channel)
            ? "above the demand of 0"
            : _chooser.WhyDropped(channel);
    }
}
