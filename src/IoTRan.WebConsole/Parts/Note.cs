namespace IoTRan.WebConsole.Parts;

/// <param name="Tone">How grave it is.</param>
/// <param name="Text">A sentence or two.</param>
/// <param name="Example">A command or a line to copy.</param>
public sealed record Note(Tone Tone, string Text, string? Example = null)
{
    public static Note? If(bool applies, Tone tone, string text, string? example = null) =>
        applies ? new Note(tone, text, example) : null;
}
