namespace IoTRan.WebConsole.Map;

/// <summary>What each station makes of one channel. The marks differ in shape as well as in colour.</summary>
internal sealed class UseMarks(MapReading reading)
{
    private static readonly Kind Held = new("●", "disc", "blue", "holds it", "on it");
    private static readonly Kind Unconfirmed =
        new("◆", "diamond", "orange", "granted, not confirmed", "given it, not confirmed");
    private static readonly Kind Leaving = new("▼", "wedge", "orange", "may still be on it", "may still be on it");
    private static readonly Kind Planned = new("▲", "triangle", "orange", null, "planned to move there");
    private static readonly Kind Free = new("○", "ring", "muted", "free, not held", "elsewhere");
    private static readonly Kind Staying = new("◇", "diamond", "green", null, "elsewhere, and must stay");
    private static readonly Kind Busy = new("▲", "triangle", "red", "busy", null);
    private static readonly Kind Barred =
        new("■", "square", "text", "blocked, drained or not allowed", "blocked, drained or not allowed");
    private static readonly Kind Unknown = new("✕", "cross", "purple", "unknown", "unknown");

    private readonly HashSet<uint> _unconfirmed = [.. reading.Use.Unconfirmed];
    private readonly HashSet<uint> _leaving = [.. reading.Use.Leaving];

    public Mark MarkOf(int station) => KindOf(station).Mark;

    public bool Holds(int station) => reading.Use.Causes.ElementAtOrDefault(station) == "held";

    public IEnumerable<LegendKey> LegendOf(IEnumerable<int> shown)
    {
        Dictionary<Kind, int> amounts = new(shown.CountBy(KindOf));
        foreach (Kind kind in new[] { Held, Unconfirmed, Leaving, Planned, Free, Staying, Busy, Barred, Unknown })
        {
            if ((reading.Layout.Shared ? kind.SharedText : kind.Text) is { } text)
            {
                yield return LegendKey.Of(
                    kind.Symbol, kind.Colour, $"{text}: {Number(amounts.GetValueOrDefault(kind))}");
            }
        }
    }

    private Kind KindOf(int station) => reading.Use.Causes.ElementAtOrDefault(station) switch
    {
        _ when _unconfirmed.Contains((uint)station) => Unconfirmed,
        _ when _leaving.Contains((uint)station) => Leaving,
        "held" => Held,
        "busy" => Busy,
        "blocked" or "not_allowed" or "drained" or "reserved" => Barred,
        null or "stale" or "unmeasured" or "undecided" or "changing" => Unknown,

        // In a shared network the mode is the cause only where the station would move.
        "move_planned" or "frozen" or "advise" when reading.Layout.Shared => Planned,
        "must_stay" => Staying,
        _ => Free,
    };

    private sealed record Kind(string Symbol, string Shape, string Colour, string? Text, string? SharedText)
    {
        public Mark Mark { get; } = new(Shape, $"var(--{Colour})");
    }
}
