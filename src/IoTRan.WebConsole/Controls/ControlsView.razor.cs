using IoTRan.Api;

namespace IoTRan.WebConsole.Controls;

/// <summary>Where an operator overrules the controller.</summary>
public sealed partial class ControlsView
{
    private static readonly Dictionary<string, string> Modes = new()
    {
        ["live"] = "Every plan is sent.",
        ["frozen"] = "The present plan stays. Busy channels are still vacated, and taken back when they are free.",
        ["advise"] = "Plans are made and shown below, and none is sent. Busy channels are still vacated.",
    };

    private static readonly Dictionary<string, string> SharedModes = new()
    {
        ["live"] = "Every planned move is made.",
        ["frozen"] =
            "Stations stay where they are, unless their channel is blocked. The moves that they would make are below.",
        ["advise"] = "Moves are planned and shown below, and none is made. A blocked channel is still left.",
    };

    private static readonly Dictionary<string, string> ApprovalModes = new()
    {
        ["frozen"] = "No move starts, and none can be approved. One that has begun is seen to its end.",
        ["advise"] = "A move is made once it is approved, or in the maintenance window.",
    };

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        string network = place.Network;
        GetControlsResponse controls = await Silo.GetControlsAsync(new() { Network = network });
        GetLayoutResponse layout = await Silo.GetLayoutAsync(new() { Network = network });
        ListMovesResponse? moves = layout.Shared ? await Silo.ListMovesAsync(new() { Network = network }) : null;
        bool hasAdvice = controls.Mode != "live" && moves is not { Approval: true };
        return new Reading(
            controls, layout, moves, hasAdvice ? await Silo.GetAdviceAsync(new() { Network = network }) : null);
    }

    private static Dictionary<string, string> ModesOf(Reading reading) =>
        reading.Moves is { Approval: true } ? ApprovalModes : reading.Layout.Shared ? SharedModes : Modes;

    // In an order that does not depend on their state, so that no row moves from under the pointer.
    private ValueList<Row> RowsOf(GetControlsResponse controls)
    {
        Row RowOf(string kind, string what, string? waiting, ChangeControlsRequest undo)
        {
            undo.Network = Place.Network;
            bool isWaiting = !string.IsNullOrEmpty(waiting);
            Cell lift = Cell.Button("Lift", $"Lift {kind}: {what}", undo);
            return new Row($"{kind} {what}", [kind, what, isWaiting ? $"waiting: {waiting}" : "in force", lift])
            {
                Tone = isWaiting ? Tone.Warning : Tone.Plain,
            };
        }

        string? Why(Func<WaitingControl, bool> isIt) => controls.Waiting.FirstOrDefault(isIt)?.Reason;

        return
        [
            .. controls.Blocks.Select(block =>
                RowOf("block", block.Describe(), Why(each => block.Equals(each.Block)), new() { Unblock = block })),
            .. controls.Pins.Select(pin => RowOf("pin", pin.Pin.Describe(), pin.Waiting, new() { Unpin = pin.Pin })),
            .. controls.Drained.Select(id => RowOf("drain", id, Why(each => each.Drain == id), new() { Undrain = id })),
        ];
    }

    /// <param name="Controls">Those that stand.</param>
    /// <param name="Layout">The network's.</param>
    /// <param name="Moves">Only in a shared network.</param>
    /// <param name="Advice">Null while the network is live, or if its moves are the advice.</param>
    public sealed record Reading(
        GetControlsResponse Controls, GetLayoutResponse Layout, ListMovesResponse? Moves, GetAdviceResponse? Advice);
}
