using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Control.Moves;

/// <summary>An entry for the audit trail.</summary>
public sealed record MoveNote(string Who, string What);

/// <summary>What is known of a station just now.</summary>
/// <param name="Id">The station's.</param>
/// <param name="Channel">Null unless its adapter is there, and its network answers.</param>
/// <param name="Advice">Null if it should stay.</param>
public sealed record StationNow(string Id, int? Channel, AdvisedMove? Advice);

/// <summary>
/// The life of a move: its yes, its turn, and what each result leads to. Each change has its entry for the audit trail.
/// </summary>
public sealed class MoveEdit(MoveLedger ledger, NetworkSpec spec, long nowUnixMs)
{
    public const string ByWindow = "maintenance window";

    private const string ByController = "controller";

    // A yes is for about now. Nobody expects an outage because an adapter has come back days later.
    private const long LapsesAfterMs = 3_600_000;

    private readonly List<MoveNote> _notes = [];

    public MoveLedger Ledger { get; private set; } = ledger;

    public IReadOnlyList<MoveNote> Notes => _notes;

    public bool IsChange => _notes.Count > 0;

    private bool IsFrozen => spec.Controls.Channels.Mode == ControlMode.Frozen;

    /// <summary>Whether the window would let a move start now.</summary>
    public bool IsWindowOpen() => spec.Approval is { } approval && !IsFrozen && IsInWindow(approval.NeededMs);

    /// <exception cref="EditRefusedException">The move cannot be made.</exception>
    public void Approve(MoveApproval approval, StationNow station, string who)
    {
        int to = int.CreateSaturating(approval.To);
        ApprovedMove? open = Ledger.OpenAt(station.Id);

        // Saying yes again, as after a call that got no answer, makes no second move.
        if (open is { State: not MoveState.Returning } ? open.To == to : open is null && station.Channel == to)
        {
            return;
        }

        string? objection = station switch
        {
            _ when spec.Approval is null => ApprovalRules.NoApproval.TrimEnd('.'),
            _ when IsFrozen => "the network is frozen. Set its mode to advise first",
            _ when open is not null => $"its move to channel {open.To} has not ended",
            { Channel: null } => "no adapter reaches it just now",
            _ when approval.HasFrom && approval.From != station.Channel => $"it is on channel {station.Channel} by now",
            _ => ApprovalRules.ObjectionTo(spec, station.Id, to),
        };
        if (objection is not null)
        {
            throw EditRefusedException.Conflict(
                $"Cannot move {UserText.Quote(station.Id)} to channel {to}: {objection}.");
        }

        Add(station, to, who);
    }

    /// <exception cref="EditRefusedException">The move has left the state in which the user saw it.</exception>
    public void Unapprove(string station, string who, string? ifState = null)
    {
        switch (Ledger.OpenAt(station))
        {
            case { } move when ifState is not null && move.State.ApiName() != ifState:
                throw EditRefusedException.Conflict(
                    $"Nothing was done: the move of {UserText.Quote(station)} is {move.State.ApiName()} by now.");
            case { State: MoveState.Approved or MoveState.Measuring } move:
                Enter(move, MoveState.Cancelled, "its approval was taken back", who);
                break;
            case { State: MoveState.Moving or MoveState.Checking } move:
                Enter(move, MoveState.Returning, "its approval was taken back", who);
                break;
            case { } move:
                Strand(move, "the wait for that was given up", who);
                break;
        }
    }

    /// <summary>Ignores the result of a step that is over, so an adapter may send one any number of times.</summary>
    public void Take(StepResult result, string who)
    {
        if (Ledger.UnderWay is not { } move || result.Move != move.Id || result.State != move.State.ApiName())
        {
            return;
        }

        string? fault = result.Fault.Length > 0 ? result.Fault : null;
        switch (move.State)
        {
            case MoveState.Measuring:
                TakeBaseline(move, fault is null ? result.Health : null, fault, who);
                break;
            case MoveState.Moving:
                Enter(move, fault is null ? MoveState.Checking : MoveState.Returning, fault ?? "", who);
                break;
            case MoveState.Checking:
                TakeCheck(move, fault is null ? result.Health : null, fault, who);
                break;
            case MoveState.Returning when fault is null:
                Enter(move, MoveState.PutBack, move.Detail, who);
                break;
            default:
                Strand(move, fault!, who);
                break;
        }
    }

    /// <summary>Ends the moves that can no longer be made.</summary>
    public void Tidy()
    {
        long lastEventMs = Ledger.Moves.Select(move => move.SinceUnixMs).DefaultIfEmpty().Max();
        bool hasWaitedTooLong = nowUnixMs - lastEventMs > LapsesAfterMs + spec.Approval?.CheckMs;
        foreach (ApprovedMove move in Ledger.Open())
        {
            string? reason = move switch
            {
                _ when spec.Approval is null => "the network's moves no longer need approval",
                _ when spec.Stations.All(station => station.Site.Id != move.Station) => "its station was removed",
                { State: > MoveState.Measuring } => null,
                _ when IsFrozen => "the network was frozen",
                _ when hasWaitedTooLong => "it could not start within an hour",
                _ => ApprovalRules.ObjectionTo(spec, move.Station, move.To),
            };
            if (reason is not null)
            {
                Enter(move, MoveState.Cancelled, reason, ByController);
            }
        }
    }

    /// <summary>Starts the next move, unless one is under way.</summary>
    /// <param name="stations">All the network's.</param>
    /// <param name="isSettled">Their advice rests on all that has been reported.</param>
    public void StartNext(IReadOnlyList<StationNow> stations, bool isSettled)
    {
        if (Ledger.Open() is [] && isSettled && IsWindowOpen()
            && stations.Where(MayMoveUnasked).MaxBy(Gain) is { Advice: { } advice } best)
        {
            Add(best, advice.To, ByWindow);
        }

        ApprovedMove[] ready =
            [.. Ledger.Open().Where(move => stations.Any(each => each.Id == move.Station && each.Channel is not null))];
        if (Ledger.UnderWay is null && ready is [var first, ..])
        {
            // One that goes where another is about to leave waits for that, or its check would meet the other's
            // traffic.
            ApprovedMove next = Array.Find(ready, move => ready.All(other => other.From != move.To)) ?? first;
            Enter(next, MoveState.Measuring, "", ByController);
        }
    }

    private static double Gain(StationNow station) => station.Advice!.ExpectedLoss - station.Advice.ExpectedLossAfter;

    private bool MayMoveUnasked(StationNow station) =>
        station.Advice is { } advice && advice.From == station.Channel
        && ApprovalRules.ObjectionTo(spec, station.Id, advice.To) is null
        && Ledger.WhyWindowSkips(station.Id, nowUnixMs) is null;

    private void Add(StationNow station, int to, string who)
    {
        AdvisedMove? advice = station.Advice?.To == to ? station.Advice : null;
        var move = new ApprovedMove(Ledger.LastId + 1, station.Id, station.Channel!.Value, to, who)
        {
            ExpectedLoss = advice?.ExpectedLoss,
            ExpectedLossAfter = advice?.ExpectedLossAfter,
        };
        Enter(move, MoveState.Approved, "", who);
    }

    private void TakeBaseline(ApprovedMove move, NetworkHealth? health, string? fault, string who)
    {
        string? objection = health switch
        {
            null => $"it could not be measured first: {fault}",
            _ when health.Channel != move.From => $"something else has moved it to channel {health.Channel}",
            _ when move.ApprovedBy == ByWindow && !IsInWindow(forMs: 0) => "the window has closed",
            _ => null,
        };
        move = move with { Before = health is null ? null : MeasuredHealth.Of(health) };
        Enter(move, objection is null ? MoveState.Moving : MoveState.Cancelled, objection ?? "", who);
    }

    private bool IsInWindow(long forMs) => spec.Controls.OpenHours?.Holds(nowUnixMs, forMs) ?? false;

    private void TakeCheck(ApprovedMove move, NetworkHealth? health, string? fault, string who)
    {
        if (health is null)
        {
            Enter(move, MoveState.Returning, $"it could not be checked: {fault}", who);
        }
        else if (health.Channel != move.To)
        {
            Enter(move, MoveState.Cancelled, $"something else has moved it to channel {health.Channel}", who);
        }
        else
        {
            (bool isWorse, string finding) = move.Before!.Compare(health);
            Enter(move, isWorse ? MoveState.Returning : MoveState.Kept, finding, who);
        }
    }

    // Whatever has stranded one network may strand the next.
    private void Strand(ApprovedMove move, string reason, string who)
    {
        Enter(move, MoveState.Stranded, $"{move.Detail}; then {reason}", who);
        foreach (ApprovedMove waiting in Ledger.Open())
        {
            Enter(waiting, MoveState.Cancelled, $"move {move.Id} could not be put back", ByController);
        }
    }

    private void Enter(ApprovedMove move, MoveState state, string detail, string who)
    {
        move = move with { State = state, SinceUnixMs = nowUnixMs, Detail = detail };
        Ledger = Ledger.With(move);
        _notes.Add(new MoveNote(who, MoveMessages.Describe(move)));
    }
}
