using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// One station's whole protocol in a shared band. It takes reports and messages in, lets its
/// <see cref="ChannelSearch"/> act on them, and tells its neighbours, its storage and its radio the result.
/// </summary>
public sealed class SharingNode : IPersistentNode<SharingCheckpoint>
{
    private const int BusyStepMs = 50;
    private const int IdleStepMs = 450;

    // A search that is due this soon counts as outstanding.
    private const int SoonMs = 10_000;
    private const int StoreEvidenceAfterMs = 600_000;

    private readonly PlacementPlan _channels;
    private readonly ReportIntake _intake;
    private readonly TurnTaking _turns;
    private readonly ChannelSearch _search;
    private readonly SharingOutbox _outbox;
    private readonly RadioOrders _orders;
    private bool _hasInput = true;
    private long _checkpointAtMs;
    private Placement _storedPlacement;

    public SharingNode(
        string id, StationSetup setup, StationTerm term, SharingCheckpoint? checkpoint, long nowMs, int seed = 1)
    {
        checkpoint = checkpoint?.Number == setup.Number && checkpoint.Plan == setup.Settings.Plan ? checkpoint : null;
        var band = new SharedBand(setup.Settings.Plan);
        Term = term;
        Model = new StationModel(band, new Neighbourhood(id, band));
        _channels = new PlacementPlan(setup, checkpoint);
        _intake = new ReportIntake(band, Neighbours, Model, checkpoint?.Evidence ?? StationEvidence.None(band));
        _turns = new TurnTaking(id, term, band, Neighbours, seed);
        _outbox = new SharingOutbox(id, term, Neighbours);
        _orders = new RadioOrders(term);
        _search = new ChannelSearch(id, _channels, Model, _intake, _turns, TakeCheckpoint)
        {
            HasSatOut = checkpoint?.IsUnfinished ?? true,
            FirstReports = new FirstReportWait(Neighbours, nowMs),
        };
        _storedPlacement = Placement;
        _checkpointAtMs = nowMs;
        _intake.OffsetDb = setup.Settings.OffsetDb;
        Array.ForEach(checkpoint?.Peers ?? [], peer => Neighbours.Remember(peer, nowMs));
        _search.TakeEvidence(nowMs);
        Model.Refresh();
    }

    public StationSetup Setup => _channels.Setup;

    public StationTerm Term { get; }

    public StationModel Model { get; }

    public SharedBand Band => Model.Band;

    public Neighbourhood Neighbours => Model.Neighbours;

    public StationEvidence Evidence => _intake.Evidence;

    public Placement Placement => _channels.Placement;

    public MoveRules MoveRules => _channels.MoveRules;

    public SharingCheckpoint? Checkpoint { get; private set; }

    public int Demand => _channels.Demand;

    public ChannelSet Channels => _channels.Present;

    /// <summary>Its first channels are its for the asking, but only while the network is live.</summary>
    public bool IsWithheld => !Placement.IsPlaced && !_channels.IsLive;

    public ChannelSet Held => IsWithheld ? ChannelSet.Empty : Channels;

    public ChannelSet Advised => _channels.Planned;

    public string Reason => Placement.Reason;

    public long Changes => _channels.Changes;

    public long MessagesSent => _outbox.MessagesSent;

    public long Round => _intake.Scans;

    public string? AgentId => _orders.AgentId;

    public IEnumerable<string> KnownAgentIds => _orders.KnownAgentIds;

    public bool IsSettled { get => field && !_search.IsOpen; private set; }

    public bool IsReadyToMove => !_search.IsOpen;

    /// <summary>There are no permits for a change of topology to wait for.</summary>
    public long? ReadyForChange => Setup.Change;

    public int GatherMs => 2;

    public bool IsReporting(long nowMs) =>
        _orders.HasAgent(nowMs) && _search.FirstReports.Reported != ReportKinds.None;

    public RadioUse RadioUseAt(long nowMs)
    {
        if (!Placement.IsPlaced)
        {
            return new RadioUse(ChannelSet.Empty, ChannelSet.Empty, _orders.HasAgent(nowMs), IsAwaited: false);
        }

        bool isAwaited = Placement.IsUnconfirmed || !Placement.Unvacated.IsEmpty;
        bool isUnknown = Placement is { IsUnconfirmed: true, MovedAtMs: null };
        ChannelSet confirmed = isAwaited ? ChannelSet.Empty : Channels;
        return new RadioUse(confirmed, Channels.Union(Placement.Unvacated), isUnknown, isAwaited);
    }

    public int StepWithinMs(long nowMs) => _hasInput || _search.HasJustOpened ? GatherMs
        : _turns.WantsTurn && nowMs - Neighbours.ChangedAtMs < TurnTaking.CalmMs ? TurnTaking.CalmMs
        : IsSettled ? IdleStepMs : BusyStepMs;

    public void Configure(StationSetup setup, long nowMs)
    {
        if (setup.Revision <= Setup.Revision)
        {
            return;
        }

        bool isRelinked = Evidence.Heard is null && !setup.Neighbours.SequenceEqual(Setup.Neighbours);
        bool isFreed = setup.Controls.Mode != Setup.Controls.Mode && !_channels.IsAsPlanned;
        bool isRepriced = setup.Settings.Sharing!.Price < MoveRules.Price;
        _channels.Configure(setup);
        _intake.OffsetDb = setup.Settings.OffsetDb;
        _hasInput = true;
        if (isRelinked || isFreed || isRepriced)
        {
            _search.Open(nowMs, isOwnNews: false);
        }
    }

    public bool Hear(RadioReport report, long nowMs)
    {
        bool isFirstWord = _orders.AgentId != report.AgentId;
        _hasInput = true;
        if (!_orders.Hear(report, nowMs))
        {
            return false;
        }

        // At once, so that a report from the radio that follows has the last word.
        if (Placement.IsUnconfirmed && _orders.HasConfirmed(Channels))
        {
            _channels.Confirm();
            TakeCheckpoint(nowMs);
        }

        if (isFirstWord && !Placement.IsPlaced)
        {
            _search.FirstReports.Restart(nowMs);
        }

        if (_channels.Hear(report, nowMs))
        {
            // The radio is there already, so it need not wait for storage.
            _storedPlacement = Placement;
            _search.Open(nowMs, isOwnNews: true);
        }

        bool isNews = _intake.Take(report, nowMs);
        if ((_intake.IsFull && _intake.Digest(nowMs)) || isNews)
        {
            _search.Open(nowMs, isOwnNews: true);
        }

        return true;
    }

    public void Receive(NeighbourMessage message, long nowMs)
    {
        if (message.Sharing is { } sharing && Neighbours.Accept(sharing, nowMs) is { } peer)
        {
            _hasInput |= message.IsUrgent;
            _search.Plan(_turns.Receive(peer, sharing), nowMs);
        }
    }

    public void NoteStored(SharingCheckpoint checkpoint) =>
        (_storedPlacement, _hasInput) = (checkpoint.Placement, true);

    public void Step(long nowMs, IStationOutput output)
    {
        _hasInput = _search.HasJustOpened = false;
        Neighbours.Tidy(nowMs);
        _search.Step(_orders.HasAgent(nowMs), nowMs);
        bool owesDecision = Decide(nowMs, output);
        _outbox.Flush(State(), nowMs, output);
        if (nowMs - _checkpointAtMs > StoreEvidenceAfterMs && !ReferenceEquals(Checkpoint?.Evidence, Evidence))
        {
            TakeCheckpoint(nowMs);
        }

        bool isDueSoon =
            _search.HasSatOut && _orders.HasAgent(nowMs) && Placement.StayLeftMs(MoveRules, nowMs) < SoonMs;
        IsSettled = !_search.IsOpen && !_intake.IsWaiting && !owesDecision && !isDueSoon;
    }

    public void TakeCheckpoint(long nowMs)
    {
        string[] peers = [.. Neighbours.Linked.Select(peer => peer.Id)];
        Checkpoint = new SharingCheckpoint(
            Setup.Number, Setup.Settings.Plan, Placement, Advised, _channels.Rules, Evidence, peers,
            _search.IsUnfinished);
        _checkpointAtMs = nowMs;
    }

    /// <summary>True while the radio is owed a decision, or has yet to confirm one.</summary>
    private bool Decide(long nowMs, IStationOutput output)
    {
        if (!Setup.MayTransmit || !_orders.HasAgent(nowMs) || IsWithheld)
        {
            return false;
        }

        if (!Placement.IsPlaced && !_search.IsOpen && nowMs - _orders.AgentSinceMs >= MoveRules.WaitMs)
        {
            _channels.Place(Model.LossOn(Channels, asPlanned: true));
            TakeCheckpoint(nowMs);
        }

        // An activation that may have been replaced orders nothing, and one that is not stored could be made twice.
        bool isStored = _storedPlacement.IsPlaced && _storedPlacement.Channels.Equals(Channels);
        if (isStored && Term.IsConfirmed(nowMs) && !_channels.MustLeave)
        {
            _orders.Send(Channels, Reason, nowMs, output);
        }

        return _orders.IsOutstanding(Channels, nowMs);
    }

    private SharingState State()
    {
        // One that is on its way in or out of the network is nothing to plan around.
        (ChannelSet channels, ChannelSet planned) =
            Setup.MayTransmit ? (Channels, Advised) : (ChannelSet.Empty, ChannelSet.Empty);
        return new SharingState(channels, planned, Model.PlannedLoads(planned), Model.Airtime, Model.Scan)
        {
            Reported = _search.FirstReports.Reported,
            News = _search.News,
            IsMovable = _search.IsMovable,
            WantsTurn = _turns.WantsTurn,
            TurnsLed = _turns.TurnsLed,
            MustLeave = _channels.MustLeave,
        };
    }
}
