namespace IoTRan.WebConsole.Map;

/// <summary>How a station is drawn.</summary>
/// <param name="Shape">One that mapLayers.js knows.</param>
/// <param name="Ink">A colour as CSS has it. Null for the ramp's.</param>
internal sealed record Mark(string Shape, string? Ink)
{
    /// <summary>A place on the ramp of colours, from 0 to 1.</summary>
    public double? Ramp { get; init; }

    /// <summary>Goes inside it.</summary>
    public string? Text { get; init; }

    /// <summary>Goes after its name.</summary>
    public string? Note { get; init; }
}
