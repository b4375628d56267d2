using MudBlazor;

namespace IoTRan.WebConsole.Parts;

public enum Tone
{
    Plain,
    Good,
    Warning,
    Bad,
}

public static class Tones
{
    public static Tone BadIf(bool isBad) => isBad ? Tone.Bad : Tone.Plain;

    public static string CssClass(this Tone tone) => $"tone-{tone}".ToLowerInvariant();

    public static Severity ToSeverity(this Tone tone) => tone switch
    {
        Tone.Good => Severity.Success,
        Tone.Warning => Severity.Warning,
        Tone.Bad => Severity.Error,
        _ => Severity.Info,
    };
}
