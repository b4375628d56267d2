using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// When a station's plan may change. News, its own or a neighbour's, opens a search on planned channels. Once the
/// neighbourhood has gone quiet the search closes, and only then does the station move.
/// </summary>
internal sealed class ChannelSearch(
    string id, PlacementPlan channels, StationModel model, ReportIntake intake, TurnTaking turns,
    Action<long> takeCheckpoint)
{
    private SearchPeriod? _period;
    private Neighbour[] _linkedBy = [];
    private long _news;

    public bool IsOpen => _period is not null;

    /// <summary>It had to stay during a search, and is owed one of its own when it is free.</summary>
    public required bool HasSatOut { get; set; }

    public required FirstReportWait FirstReports { get; init; }

    /// <summary>Set by every opening, and reset by the node's step.</summary>
    public bool HasJustOpened { get; set; }

    public bool IsUnfinished => HasSatOut || _period is { HasMoved: false };

    public long News => _period?.News ?? 0;

    public bool IsMovable => IsOpen && channels.Setup.MayTransmit && !channels.Planned.IsSubsetOf(channels.Fixed);

    private Neighbourhood Neighbours => model.Neighbours;

    public void Open(long nowMs, bool isOwnNews)
    {
        bool wasClosed = !IsOpen;
        _period ??= new SearchPeriod(nowMs);
        _period.News = isOwnNews ? ++_news : _period.News;
        _period.NoteActivity(nowMs);
        HasJustOpened = true;
        turns.Restart();
        if (wasClosed || isOwnNews || !channels.Setup.Neighbours.SequenceEqual(_linkedBy))
        {
            _period.NoteBurst(nowMs);
            TakeEvidence(nowMs);
        }

        if (wasClosed)
        {
            takeCheckpoint(nowMs);
        }
    }

    public void TakeEvidence(long nowMs)
    {
        _linkedBy = channels.Setup.Neighbours;
        model.RestOn(intake.Evidence, nowMs);
        Neighbours.Relink(intake.Evidence.Heard, _linkedBy, nowMs);
    }

    /// <summary>Takes what a turn has planned for the station, if it has planned anything.</summary>
    public void Plan(ChannelSet? planned, long nowMs)
    {
        if (planned is not null && IsMovable && channels.TryPlan(planned))
        {
            _period!.NoteActivity(nowMs);
        }
    }

    public void Step(bool hasAgent, long nowMs)
    {
        FollowRules(hasAgent, nowMs);
        FollowReports(nowMs);
        if (Neighbours.TakeNews())
        {
            Open(nowMs, isOwnNews: false);
        }

        Neighbours.FindHidden(nowMs);
        model.Refresh();
        turns.Answer(() => IsMovable ? Offer() : null, nowMs);
        if (_period is { } period)
        {
            CarryOn(period, hasAgent, nowMs);
        }
    }

    private Offer Offer()
    {
        SharedBand band = model.Band;
        int[] choices = band.PlacesOf(channels.Rules.Choices);
        var station = new SharingStation(model.Airtime, model.Foreign, band.PlacesOf(channels.Planned))
        {
            Choices = IsMovable ? choices : [],
            Pinned = band.PlacesOf(channels.Fixed),
            InUse = channels.Placement.IsPlaced ? band.PlacesOf(channels.Present) : [],
            Price = channels.MoveRules.Price,
            Caution = MoveCaution.For(model.LeastLoadOf(choices), channels.MoveRules.Price),
        };
        return new Offer(id, station, model.OfferedLinks());
    }

    private void FollowRules(bool hasAgent, long nowMs)
    {
        bool hadToStay = channels.MustStay;
        if (channels.UpdateRules(hasAgent, nowMs))
        {
            Open(nowMs, isOwnNews: true);
        }

        HasSatOut |= channels.PostponeMove();
        bool hasMoveLeft = !IsOpen && (channels.MustLeave || (channels.IsLive && !channels.IsAsPlanned));
        if ((HasSatOut && !channels.MustStay && (hadToStay || !IsOpen)) || hasMoveLeft)
        {
            Open(nowMs, isOwnNews: false);
        }

        HasSatOut = channels.MustStay && IsUnfinished;
    }

    private void FollowReports(long nowMs)
    {
        FirstReports.Note(intake.Reported | (channels.Placement.IsPlaced ? ReportKinds.Channels : 0), nowMs);
        model.Refresh();
        bool knowsNeighbours =
            FirstReports.SinceLatestMs(nowMs) >= SearchPeriod.BurstMs || _period?.HasWaited(nowMs) == true;
        if (intake.IsWaiting && knowsNeighbours && intake.Digest(nowMs))
        {
            Open(nowMs, isOwnNews: true);
        }

        if (_period?.IsInBurst(nowMs) == true && !ReferenceEquals(model.Evidence, intake.Evidence))
        {
            TakeEvidence(nowMs);
        }
    }

    private void CarryOn(SearchPeriod period, bool hasAgent, long nowMs)
    {
        if (!period.IsInBurst(nowMs) && !intake.IsWaiting)
        {
            Plan(turns.Lead(Offer, nowMs), nowMs);
        }

        period.NoteLoss(() => model.LossOn(channels.Present, asPlanned: false), nowMs);
        if (turns.WantsTurn || turns.IsInTurn || intake.IsWaiting
            || Neighbours.Peers.Exists(peer => TurnTaking.IsWaitingForTurn(peer, nowMs)))
        {
            period.NoteActivity(nowMs);
        }

        if (channels.MustLeave && !channels.IsLive)
        {
            MoveAlone(period, nowMs);
        }
        else if (period.IsOverdue(isForced: channels.MustLeave && !turns.IsInTurn, nowMs)
            || (period.IsQuiet(Neighbours.ChangedAtMs, nowMs) && !WaitsForFirstReports(hasAgent, nowMs)))
        {
            Close(period, nowMs);
        }
    }

    private bool WaitsForFirstReports(bool hasAgent, long nowMs)
    {
        bool wouldOrder = channels.Placement.IsPlaced ? !channels.IsAsPlanned : hasAgent;
        bool mayWait = channels.IsLive && !channels.MustLeave && channels.Rules.Pinned.IsSubsetOf(channels.Present);
        return wouldOrder && mayWait && FirstReports.IsWaiting(channels.MoveRules, nowMs);
    }

    // The neighbours will not make their part of the plan, so it takes what is best for itself as things stand.
    private void MoveAlone(SearchPeriod period, long nowMs)
    {
        bool GoesFirst(Peer peer) => peer.State is { MustLeave: true }
            && nowMs - peer.SaidAtMs < SearchPeriod.LongestForcedMs
            && TurnTaking.Hash(peer.Id) < TurnTaking.Hash(id);

        if (period.IsInBurst(nowMs) || Neighbours.Linked.Any(GoesFirst))
        {
            return;
        }

        IEnumerable<int> best = channels.Rules.Choices
            .OrderByDescending(channels.Present.Contains)
            .ThenByDescending(channels.Rules.Pinned.Contains)
            .ThenBy(channel => model.LoadOn(model.Band.PlaceOf(channel), asPlanned: false));
        MoveTo(ChannelSet.Of(best.Take(Math.Min(channels.Present.Count, channels.Planned.Count))), period, nowMs);
        turns.Restart();
    }

    private void Close(SearchPeriod period, long nowMs)
    {
        if (!channels.IsAsPlanned && (channels.IsLive || !channels.Placement.IsPlaced))
        {
            MoveTo(channels.Planned, period, nowMs);
        }

        turns.Stop();
        _period = null;
        takeCheckpoint(nowMs);
    }

    private void MoveTo(ChannelSet next, SearchPeriod period, long nowMs)
    {
        channels.MoveTo(next, period.LossBefore, model.LossOn(next, asPlanned: channels.IsLive), nowMs);
        period.HasMoved = true;
        HasSatOut = false;
        takeCheckpoint(nowMs);
    }
}
