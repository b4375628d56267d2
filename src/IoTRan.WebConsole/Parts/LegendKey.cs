namespace IoTRan.WebConsole.Parts;

/// <param name="Symbol">Null for the ramp of colours.</param>
/// <param name="Ink">A colour as CSS has it.</param>
/// <param name="Text">What it stands for.</param>
public sealed record LegendKey(string? Symbol, string Ink, string Text)
{
    /// <summary>In one of the style sheet's colours.</summary>
    public static LegendKey Of(string symbol, string colour, string text) => new(symbol, $"var(--{colour})", text);

    public static LegendKey Ramp(string name, string least, string most) => new(null, "", $"{name}, {least} to {most}");
}
