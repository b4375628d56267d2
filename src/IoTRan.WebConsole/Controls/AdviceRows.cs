namespace IoTRan.WebConsole.Controls;

/// <summary>What each loop would change, were the network live.</summary>
internal static class AdviceRows
{
    public static IEnumerable<Row> Of(GetAdviceResponse advice, bool isShared) =>
    [
        .. advice.Slots is { } slots ? [RowOf("Slots", "all", Describe(slots))] : Array.Empty<Row>(),
        .. advice.Channels.Select(each => RowOf("Channels", each.Station, Describe(each, isShared))),
        .. advice.Access.Select(each =>
            RowOf("Access", each.Station, $"move {Count(each.Moved, "device")}; let {Percent(each.Barring)} through")),
        .. advice.Uplink.Select(id => RowOf("Uplink", id.Length == 0 ? "the server" : id, "get new orders")),
        .. advice.Subcarriers.Select(each =>
            RowOf("Uplink", each.Aggregator, $"go from {each.From} to {Count(each.To, "subcarrier")}")),
    ];

    private static Row RowOf(string loop, string where, string would) => new($"{loop} {where}", [loop, where, would]);

    private static string Describe(ChannelAdvice advice, bool isShared) =>
        isShared && advice is { Gain: not [], Lose: not [] }
            ? $"move from {Ranges(advice.Lose)} to {Ranges(advice.Gain)}"
            : $"gain {Ranges(advice.Gain)}; lose {Ranges(advice.Lose)}";

    private static string Describe(ScheduleAdvice advice) =>
        $"use {Count(advice.Slots, "slot")}; move {Count(advice.Moved, "device")}, add {advice.Added}, "
        + $"remove {advice.Removed}, and give {advice.Adjusted} another station or power";
}
