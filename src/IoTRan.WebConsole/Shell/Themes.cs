using MudBlazor;

namespace IoTRan.WebConsole.Shell;

/// <summary>Every text has a contrast of at least 4.5 against what is behind it, in both.</summary>
internal static class Themes
{
    public static MudTheme Both { get; } = new()
    {
        PaletteLight = new PaletteLight
        {
            Primary = "#0063a0",
            Info = "#0063a0",
            Success = "#00654a",
            Warning = "#7a4b00",
            Error = "#b3261e",
            Background = "#f3f5f8",
            TextPrimary = "#17202b",
            TextSecondary = "#55616f",
            LinesDefault = "#d9dfe7",
        },
        PaletteDark = new PaletteDark
        {
            Primary = "#6cc0f0",
            PrimaryContrastText = "#0f141a",
            Info = "#6cc0f0",
            InfoContrastText = "#0f141a",
            Success = "#6fdcb8",
            SuccessContrastText = "#0f141a",
            Warning = "#f5c766",
            WarningContrastText = "#0f141a",
            Error = "#ffa294",
            ErrorContrastText = "#0f141a",
            Background = "#0f141a",
            Surface = "#18202a",
            TextPrimary = "#e6ecf2",
            TextSecondary = "#a0adbb",
            LinesDefault = "#2c3846",
        },
        Typography = new()
        {
            Default = new DefaultTypography { FontFamily = ["system-ui", "sans-serif"] },
            Subtitle1 = new Subtitle1Typography { FontSize = "0.875rem" },
            Body1 = new Body1Typography { FontSize = "0.875rem" },
            Button = new ButtonTypography { TextTransform = "none", FontWeight = "600" },
        },
    };
}
