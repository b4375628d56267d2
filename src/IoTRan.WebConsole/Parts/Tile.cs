namespace IoTRan.WebConsole.Parts;

public sealed record Tile(string Name, string Value, string Detail = "", Tone Tone = Tone.Plain);
