using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Controls;

/// <summary>The moves of real networks: those that await a yes, what came of the others, and the window.</summary>
public sealed partial class MovesCards
{
    [Parameter]
    [EditorRequired]
    public string Network { get; set; }

    [Parameter]
    [EditorRequired]
    public ListMovesResponse Moves { get; set; }

    /// <inheritdoc cref="ActionButton.IsOff"/>
    [Parameter]
    public bool IsOff { get; set; }

    [Inject]
    private Viewer Viewer { get; set; } = null!;

    private static string PathOf(Move move) => $"{move.From} → {move.To}";

    private static Row RadioRow(RadioState radio) =>
        new(radio.Station, [radio.Station, radio.HasChannel ? $"{radio.Channel}" : radio.Fault])
        {
            Tone = Tones.BadIf(!radio.HasChannel),
        };

    private ChangeControlsRequest WindowOrder(string window) => new() { Network = Network, Window = window };

    // With both channels, so that what was on the page is what is approved, even if the advice has changed since.
    private ChangeMovesRequest Approval(IEnumerable<Move> moves) => new()
    {
        Network = Network,
        Approve = { moves.Select(move => new MoveApproval { Station = move.Station, From = move.From, To = move.To }) },
    };

    private Row AdvisedRow(Move move)
    {
        string gain = move.HasExpectedLoss ? $"{Loss(move.ExpectedLoss)} → {Loss(move.ExpectedLossAfter)}" : Dash;
        Cell approve = Cell.Button("Approve", $"Approve moving {move.Station}", Approval([move]));
        return new Row(move.Station, [move.Station, PathOf(move), gain, move.Detail, approve]);
    }

    private Row ApprovedRow(Move move)
    {
        string? undo = move.State switch
        {
            "approved" or "measuring" => "Take back",
            "moving" or "checking" => "Put back",
            "returning" => "Give up",
            _ => null,
        };
        var order = new ChangeMovesRequest { Network = Network, Unapprove = { move.Station }, IfState = move.State };
        return new Row(
            $"{move.Id} {undo}",
            [
                Viewer.DateAndTime(move.UnixMs), move.Station, PathOf(move), move.ApprovedBy,
                $"{Words(move.State)}: {move.Detail}".TrimEnd(':', ' '),
                undo is null ? "" : Cell.Button(undo, $"{undo}: {move.Station}", order),
            ])
        { Tone = Tones.BadIf(move.State == "stranded") };
    }
}
