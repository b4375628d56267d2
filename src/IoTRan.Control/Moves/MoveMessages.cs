using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Control.Moves;

/// <summary>Moves as the audit trail, operators and adapters are told of them.</summary>
public static class MoveMessages
{
    // An adapter or a broker that is back only after hours must not take a network out then.
    private const long BeginsWithinMs = 600_000;

    public static string Describe(ApprovedMove move)
    {
        string station = UserText.Quote(move.Station);
        string gain = move.ExpectedLoss is { } before
            ? $", for an expected loss of {move.ExpectedLossAfter:0.0%} in place of {before:0.0%}"
            : "";
        string what = move.State switch
        {
            MoveState.Approved => $"approved moving {station} from channel {move.From} to {move.To}{gain}",
            MoveState.Measuring => $"measuring {station} on channel {move.From}",
            MoveState.Moving => $"moving {station} from channel {move.From} to {move.To}",
            MoveState.Checking => $"{station} has come back on channel {move.To}, and is being checked",
            MoveState.Returning => $"putting {station} back on channel {move.From}",
            MoveState.Kept => $"kept {station} on channel {move.To}",
            MoveState.PutBack => $"put {station} back on channel {move.From}",
            MoveState.Stranded => $"could not put {station} back from channel {move.To} on {move.From}",
            _ => $"cancelled moving {station} from channel {move.From} to {move.To}",
        };
        return $"move {move.Id}: {what}{(move.Detail.Length > 0 ? $": {move.Detail}" : "")}";
    }

    public static Move ToMessage(this ApprovedMove move)
    {
        var message = new Move
        {
            Id = (uint)move.Id,
            Station = move.Station,
            From = (uint)move.From,
            To = (uint)move.To,
            State = move.State.ApiName(),
            Detail = move.Detail,
            ApprovedBy = move.ApprovedBy,
            UnixMs = move.SinceUnixMs,
        };
        if (move is { ExpectedLoss: { } before, ExpectedLossAfter: { } after })
        {
            (message.ExpectedLoss, message.ExpectedLossAfter) = (before, after);
        }

        return message;
    }

    public static Move ToMessage(this AdvisedMove advice, string station, string detail) => new()
    {
        Station = station,
        From = (uint)advice.From,
        To = (uint)advice.To,
        ExpectedLoss = advice.ExpectedLoss,
        ExpectedLossAfter = advice.ExpectedLossAfter,
        State = "advised",
        Detail = detail,
    };

    /// <summary>What its adapter must do for a move that is under way.</summary>
    public static MoveStep ToStep(this ApprovedMove move, ApprovalSettings settings, long nowUnixMs)
    {
        var step = new MoveStep
        {
            Move = (uint)move.Id,
            State = move.State.ApiName(),
            Station = move.Station,
            CheckMs = (uint)settings.CheckMs,
        };
        if (move.State is MoveState.Moving or MoveState.Returning)
        {
            step.Channel = (uint)(move.State == MoveState.Moving ? move.To : move.From);
        }

        if (move.State == MoveState.Moving)
        {
            step.BeginWithinMs = (uint)Math.Clamp(move.SinceUnixMs + BeginsWithinMs - nowUnixMs, 0, BeginsWithinMs);
        }

        // A network that is down is put back whenever it answers again, and no other moves meanwhile.
        if (move.State != MoveState.Returning)
        {
            step.ReturnMs = (uint)settings.ReturnMs;
        }

        return step;
    }
}
