using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// One station's whole protocol in a shared band. News, its own or a neighbour's, opens it for a search on planned channels.
/// When its neighbourhood has gone quiet it closes, and only then is its radio told. A closed station never moves.
/// </summary>
internal sealed class SharingNode : IPersistentNode<SharingMemory>
{
    private const int BusyStepMs = 50;
    private const int IdleStepMs = 450;

    // A search that is due this soon counts as outstanding.
    private const int SoonMs = 10_000;
    private const int StoreEvidenceAfterMs = 600_000;

    private readonly string _id;
    private readonly StationDemand _demand = new();
    private readonly ReportIntake _intake;
    private readonly TurnTaking _turns;
    private readonly SharingOutbox _outbox;
    private readonly RadioOrders _orders;
    private readonly FirstReportWait _firstReports;
    private ChannelRules _rules;
    private (StationSetup? Setup, int Demand) _rulesOf;
    private Neighbour[] _linkedBy = [];
    private Search? _search;
    private long _news;
    private bool _hasInput = true;

    // It was held during a search, and is owed one of its own when it is free.
    private bool _hasSatOut;

    // Its stay has not ended, or no agent could tell its radio to move.
    private bool _isHeld;
    private long _rememberedAtMs;
    private Placement _storedPlacement;

    public SharingNode(string id, StationSetup setup, StationTerm term, SharingMemory? memory, long nowMs, int seed = 1)
    {
        (_id, Setup, Term) = (id, setup, term);
        memory = memory?.Number == setup.Number && memory.Plan == setup.Settings.Plan ? memory : null;
        Band = new SharedBand(setup.Settings.Plan);
        Neighbours = new Neighbourhood(id, Band);
        Model = new StationModel(Band, Neighbours);
        _intake = new ReportIntake(Band, Neighbours, Model, memory?.Evidence ?? StationEvidence.None(Band));
        _turns = new TurnTaking(id, term, Band, Neighbours, seed);
        _outbox = new SharingOutbox(id, term, Neighbours);
        _orders = new RadioOrders(term);
        _firstReports = new FirstReportWait(Neighbours, nowMs);
        _demand.Recall(memory?.Rules.Demand, memory?.Rules.SetDemand, setup);
        _rules = memory?.Rules ?? ChannelRules.Of(setup, Demand);
        Advised = memory?.Planned ?? _rules.Mend(ChannelSet.Empty, setup.Number);
        Placement = _storedPlacement = memory?.Placement ?? new Placement(Advised, "proposed, until its radio is heard");
        (_hasSatOut, _rememberedAtMs) = (memory?.IsUnfinished ?? true, nowMs);
        Array.ForEach(memory?.Peers ?? [], peer => Neighbours.Remember(peer, nowMs));
        _intake.OffsetDb = setup.Settings.OffsetDb;
        TakeEvidence(nowMs);
    }

    public StationSetup Setup { get; private set; }

    public StationTerm Term { get; }

    public SharedBand Band { get; }

    public Neighbourhood Neighbours { get; }

    public StationModel Model { get; }

    public StationEvidence Evidence => _intake.Evidence;

    public Placement Placement { get; private set; }

    public MoveRules MoveRules => Setup.Settings.Sharing!;

    public SharingMemory? Memory { get; private set; }

    public int Demand => _demand.Under(Setup);

    public ChannelSet Channels => Placement.Channels;

    /// <summary>The planned channels.</summary>
    public ChannelSet Advised { get; private set; }

    public string Reason => Placement.Reason;

    public long Changes { get; private set; }

    public long MessagesSent => _outbox.MessagesSent;

    public long Round => _intake.Scans;

    public string? AgentId => _orders.AgentId;

    public IEnumerable<string> KnownAgentIds => _orders.KnownAgentIds;

    public bool IsSettled { get; private set; }

    public bool IsReadyToMove => _search is null;

    /// <summary>There are no permits for a change of topology to wait for.</summary>
    public long? ReadyForChange => Setup.Change;

    public int GatherMs => 2;

    private bool IsLive => Setup.Controls.Mode == ControlMode.Live;

    // Outside live mode something else may control the radio, so only an operator's own word moves it.
    private bool MustLeave => Placement.IsPlaced && _rules.Forbid(Channels)
        && (IsLive || Setup.Controls.IsDrained || Channels.Overlaps(Setup.Controls.Blocked));

    // The channels that the search may not take from it.
    private ChannelSet Fixed => _isHeld ? _rules.Pinned.Union(Advised.Intersect(Channels)) : _rules.Pinned;

    private bool IsMovable => _search is not null && Setup.MayTransmit && !Advised.IsSubsetOf(Fixed);

    public bool IsReporting(long nowMs) => _orders.HasAgent(nowMs) && _firstReports.Reported != FirstReports.None;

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

    public int StepWithinMs(long nowMs) => _hasInput ? GatherMs
        : _turns.WantsTurn && nowMs - Neighbours.ChangedAtMs < TurnTaking.CalmMs ? TurnTaking.CalmMs
        : IsSettled ? IdleStepMs : BusyStepMs;

    public void Configure(StationSetup setup, long nowMs)
    {
        if (setup.Revision <= Setup.Revision)
        {
            return;
        }

        bool isRelinked = Evidence.Heard is null && !setup.Neighbours.SequenceEqual(Setup.Neighbours);
        bool isFreed = setup.Controls.Mode != Setup.Controls.Mode && !Advised.Equals(Channels);
        bool isRepriced = setup.Settings.Sharing!.Price < MoveRules.Price;
        _demand.Reconfigure(Setup, setup);
        (Setup, _intake.OffsetDb, _hasInput) = (setup, setup.Settings.OffsetDb, true);
        if (isRelinked || isFreed || isRepriced)
        {
            Open(nowMs, isOwnNews: false);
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
        NoteConfirmation(nowMs);
        _demand.Hear(report);
        if (isFirstWord && !Placement.IsPlaced)
        {
            _firstReports.Restart(nowMs);
        }

        if (report.Using is { } inUse)
        {
            NoteChannelsInUse(inUse.Intersect(Setup.Settings.Plan.Numbers), nowMs);
        }

        bool isNews = _intake.Take(report, nowMs);
        if ((_intake.IsFull && _intake.Digest(nowMs)) || isNews)
        {
            Open(nowMs, isOwnNews: true);
        }

        return true;
    }

    public void Receive(NeighbourMessage message, long nowMs)
    {
        if (message.Sharing is not { } sharing || Neighbours.Accept(sharing, nowMs) is not { } peer)
        {
            return;
        }

        _hasInput |= message.IsUrgent;
        if (_turns.Receive(peer, sharing) is { } planned)
        {
            Plan(planned, nowMs);
        }
    }

    public void NoteStored(SharingMemory memory) => (_storedPlacement, _hasInput) = (memory.Placement, true);

    public void Step(long nowMs, IStationOutput output)
    {
        _hasInput = false;
        Neighbours.Tidy(nowMs);
        FollowRules(nowMs);
        FollowReports(nowMs);
        FollowNeighbours(nowMs);
        _turns.Answer(() => IsMovable ? Offer() : null, nowMs);
        if (_search is { } search)
        {
            CarryOn(search, nowMs);
        }

        bool owesDecision = Decide(nowMs, output);
        _outbox.Flush(State(), nowMs, output);
        if (nowMs - _rememberedAtMs > StoreEvidenceAfterMs && !ReferenceEquals(Memory?.Evidence, Evidence))
        {
            Remember(nowMs);
        }

        bool isDueSoon = _hasSatOut && _orders.HasAgent(nowMs) && Placement.StayLeftMs(MoveRules, nowMs) < SoonMs;
        IsSettled = _search is null && !_intake.IsWaiting && !owesDecision && !isDueSoon;
    }

    private Offer Offer()
    {
        int[] choices = Band.PlacesOf(_rules.Choices);
        var station = new SharingStation(Model.Airtime, Model.Foreign, Band.PlacesOf(Advised))
        {
            Choices = IsMovable ? choices : [],
            Pinned = Band.PlacesOf(Fixed),
            InUse = Placement.IsPlaced ? Band.PlacesOf(Channels) : [],
            Price = MoveRules.Price,
            Caution = MoveCaution.For(Model.LeastLoadOf(choices), MoveRules.Price),
        };
        return new Offer(_id, station, Model.OfferedLinks());
    }

    private void NoteConfirmation(long nowMs)
    {
        if (Placement.IsUnconfirmed && _orders.HasConfirmed(Channels))
        {
            Placement = Placement.Confirmed();
            Remember(nowMs);
        }
    }

    private void NoteChannelsInUse(ChannelSet inUse, long nowMs)
    {
        Placement before = Placement;
        Placement = inUse.IsEmpty ? before : before.Reported(inUse, MoveRules, nowMs);
        if (Placement.IsPlaced != before.IsPlaced || !Channels.Equals(before.Channels))
        {
            // The radio is there already, so it need not wait for storage.
            _storedPlacement = Placement;
            _demand.TakeOver(inUse.Count);
            Changes += before.IsPlaced ? 1 : 0;
            Advised = _rules.Mend(inUse, Setup.Number);
            Open(nowMs, isOwnNews: true);
        }
    }

    private void FollowRules(long nowMs)
    {
        bool wasHeld = _isHeld;
        _isHeld = Placement.IsPlaced && (Placement.StayLeftMs(MoveRules, nowMs) > 0 || !_orders.HasAgent(nowMs));
        if (!ReferenceEquals(_rulesOf.Setup, Setup) || _rulesOf.Demand != Demand)
        {
            _rulesOf = (Setup, Demand);
            if (ChannelRules.Of(Setup, Demand) is var rules && rules != _rules)
            {
                _rules = rules;
                Advised = rules.Mend(_isHeld ? Channels : Advised, Setup.Number);
                Open(nowMs, isOwnNews: true);
            }
        }

        // A move that was planned while it was free must wait, and be planned afresh.
        if (IsLive && _isHeld && !Channels.IsSubsetOf(Advised) && _rules.Mend(Channels, Setup.Number) is var kept
            && !Channels.Intersect(kept).IsSubsetOf(Advised))
        {
            (Advised, _hasSatOut) = (kept, true);
        }

        bool isUnfinished = _search is null && (MustLeave || (IsLive && !Advised.Equals(Channels)));
        if ((_hasSatOut && !_isHeld && (wasHeld || _search is null)) || isUnfinished)
        {
            Open(nowMs, isOwnNews: false);
        }

        _hasSatOut = _isHeld && (_hasSatOut || _search is { HasMoved: false });
    }

    private void FollowReports(long nowMs)
    {
        _firstReports.Note(_intake.Reported | (Placement.IsPlaced ? FirstReports.Channels : 0), nowMs);
        Model.Refresh();
        bool knowsNeighbours = _firstReports.SinceLatestMs(nowMs) >= Search.BurstMs || _search?.HasWaited(nowMs) == true;
        if (_intake.IsWaiting && knowsNeighbours && _intake.Digest(nowMs))
        {
            Open(nowMs, isOwnNews: true);
        }

        if (_search?.IsInBurst(nowMs) == true && !ReferenceEquals(Model.Evidence, Evidence))
        {
            TakeEvidence(nowMs);
        }
    }

    private void FollowNeighbours(long nowMs)
    {
        if (Neighbours.TakeNews())
        {
            Open(nowMs, isOwnNews: false);
        }

        Neighbours.FindHidden(nowMs);
        Model.Refresh();
    }

    private void Open(long nowMs, bool isOwnNews)
    {
        bool wasClosed = _search is null;
        _search ??= new Search(nowMs);
        _search.News = isOwnNews ? ++_news : _search.News;
        _search.NoteActivity(nowMs);
        (IsSettled, _hasInput) = (false, true);
        _turns.Restart();
        if (wasClosed || isOwnNews || !Setup.Neighbours.SequenceEqual(_linkedBy))
        {
            _search.NoteBurst(nowMs);
            TakeEvidence(nowMs);
        }

        if (wasClosed)
        {
            Remember(nowMs);
        }
    }

    private void TakeEvidence(long nowMs)
    {
        Model.RestOn(Evidence, nowMs);
        Neighbours.Relink(Evidence.Heard, _linkedBy = Setup.Neighbours, nowMs);
        if (Model.Foreign.Length == 0)
        {
            Model.Refresh();
        }
    }

    private void Plan(ChannelSet planned, long nowMs)
    {
        // The rules may have changed since the offer.
        bool stands = IsMovable && Fixed.IsSubsetOf(planned) && planned.Equals(_rules.Mend(planned, Setup.Number));
        if (stands && !planned.Equals(Advised))
        {
            Advised = planned;
            _search!.NoteActivity(nowMs);
        }
    }

    private void CarryOn(Search search, long nowMs)
    {
        if (!search.IsInBurst(nowMs) && !_intake.IsWaiting && _turns.Lead(Offer, nowMs) is { } planned)
        {
            Plan(planned, nowMs);
        }

        search.NoteLoss(() => Model.LossOn(Channels, asPlanned: false), nowMs);
        if (_turns.WantsTurn || _turns.IsInTurn || _intake.IsWaiting
            || Neighbours.Peers.Exists(peer => TurnTaking.IsWaitingForTurn(peer, nowMs)))
        {
            search.NoteActivity(nowMs);
        }

        if (MustLeave && !IsLive)
        {
            LeaveAlone(nowMs);
        }
        else if (search.IsOverdue(isForced: MustLeave && !_turns.IsInTurn, nowMs)
            || (search.IsQuiet(Neighbours.ChangedAtMs, nowMs) && !WaitsForFirstReports(nowMs)))
        {
            Close(nowMs);
        }
    }

    private bool WaitsForFirstReports(long nowMs)
    {
        bool wouldOrder = Placement.IsPlaced ? !Advised.Equals(Channels) : _orders.HasAgent(nowMs);
        bool mayWait = IsLive && !MustLeave && _rules.Pinned.IsSubsetOf(Channels);
        return wouldOrder && mayWait && _firstReports.IsWaiting(MoveRules, nowMs);
    }

    // The neighbours will not make their part of the plan, so it takes what is best for itself as things stand.
    private void LeaveAlone(long nowMs)
    {
        bool GoesFirst(Peer peer) => peer.State is { MustLeave: true } && nowMs - peer.SaidAtMs < Search.LongestForcedMs
            && TurnTaking.Hash(peer.Id) < TurnTaking.Hash(_id);

        if (_search!.IsInBurst(nowMs) || Neighbours.Linked.Any(GoesFirst))
        {
            return;
        }

        IEnumerable<int> best = _rules.Choices.OrderByDescending(Channels.Contains).ThenByDescending(_rules.Pinned.Contains)
            .ThenBy(channel => Model.LoadOn(Band.PlaceOf(channel), asPlanned: false));
        MoveTo(ChannelSet.Of(best.Take(Math.Min(Channels.Count, Advised.Count))), nowMs);
        _turns.Restart();
    }

    private void Close(long nowMs)
    {
        if (!Advised.Equals(Channels) && (IsLive || !Placement.IsPlaced))
        {
            MoveTo(Advised, nowMs);
        }

        _turns.Stop();
        _search = null;
        Remember(nowMs);
    }

    private void MoveTo(ChannelSet channels, long nowMs)
    {
        string reason = Placement.IsPlaced
            ? MoveReason.Describe(Channels, channels, Setup, _rules, _search!.LossBefore, Model.LossOn(channels, IsLive))
            : Reason;
        Changes += Placement.IsPlaced ? 1 : 0;
        Placement = Placement.MovedTo(channels, reason, nowMs);
        (_search!.HasMoved, _hasSatOut) = (true, false);
        Remember(nowMs);
    }

    /// <summary>True while the radio is owed a decision, or has yet to confirm one.</summary>
    private bool Decide(long nowMs, IStationOutput output)
    {
        if (!Setup.MayTransmit || !_orders.HasAgent(nowMs) || (!Placement.IsPlaced && !IsLive))
        {
            return false;
        }

        if (!Placement.IsPlaced && _search is null && nowMs - _orders.AgentSinceMs >= MoveRules.WaitMs)
        {
            string reason = MoveReason.DescribeFirst(Channels, Model.LossOn(Channels, asPlanned: true));
            Placement = Placement with { IsPlaced = true, IsUnconfirmed = true, Reason = reason };
            Changes++;
            Remember(nowMs);
        }

        // An activation that may have been replaced orders nothing, and one that is not stored could be made twice.
        if (_storedPlacement.IsPlaced && _storedPlacement.Channels.Equals(Channels) && Term.IsConfirmed(nowMs) && !MustLeave)
        {
            _orders.Send(Channels, Reason, nowMs, output);
        }

        return _orders.IsOutstanding(Channels, nowMs);
    }

    public void Remember(long nowMs)
    {
        string[] peers = [.. Neighbours.Linked.Select(peer => peer.Id)];
        bool isUnfinished = _hasSatOut || _search is { HasMoved: false };
        Memory = new SharingMemory(Setup.Number, Setup.Settings.Plan, Placement, Advised, _rules, Evidence, peers, isUnfinished);
        _rememberedAtMs = nowMs;
    }

    private SharingState State()
    {
        // One that is on its way in or out of the network is nothing to plan around.
        (ChannelSet channels, ChannelSet planned) =
            Setup.MayTransmit ? (Channels, Advised) : (ChannelSet.Empty, ChannelSet.Empty);
        return new SharingState(channels, planned, Model.PlannedLoads(planned), Model.Airtime, Model.Scan)
        {
            Reported = _firstReports.Reported,
            News = _search?.News ?? 0,
            IsMovable = IsMovable,
            WantsTurn = _turns.WantsTurn,
            TurnsLed = _turns.TurnsLed,
            MustLeave = MustLeave,
        };
    }
}
