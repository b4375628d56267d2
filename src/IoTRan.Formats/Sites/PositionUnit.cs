namespace IoTRan.Formats;

/// <summary>What a file gives its positions in.</summary>
/// <param name="Name">As --units takes it.</param>
/// <param name="Metres">In one unit. Null for degrees.</param>
/// <param name="Spellings">Its other names.</param>
public sealed record PositionUnit(string Name, double? Metres, params string[] Spellings)
{
    public static PositionUnit Degrees { get; } = new("degrees", null, "deg", "degree", "dd", "wgs84");

    public static PositionUnit Metre { get; } = new("metres", 1, "m", "meters", "metre", "meter");

    public static PositionUnit Feet { get; } = new("feet", 0.3048, "ft");

    public static IReadOnlyList<PositionUnit> All { get; } = [Degrees, Metre, new("km", 1000, "kilometres", "kilometers"), Feet];

    public static PositionUnit? Named(string name) =>
        All.FirstOrDefault(unit => unit.Spellings.Prepend(unit.Name).Contains(name, StringComparer.OrdinalIgnoreCase));
}
