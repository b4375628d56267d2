namespace IoTRan.WebConsole.Map;

/// <summary>What the map's marks can stand for.</summary>
internal static class MapLooks
{
    public const string Use = "use";
    public const string Band = "band";
    public const string Channel = "channel";
    public const string ExpectedLoss = "loss";

    /// <summary>The usual one first.</summary>
    public static ValueList<(string Value, string Text)> Of(GetLayoutResponse layout) => layout.Shared
        ? [(Channel, "their channel"), (ExpectedLoss, "expected loss"), (Use, "use of one channel")]
        : [(Use, "use of one channel"), (Band, "sensing band")];

    public static string Chosen(GetLayoutResponse layout, string? look) =>
        Of(layout).FirstOrDefault(each => each.Value == look, Of(layout)[0]).Value;
}
