using ScottPlot;

namespace IoTRan.Cli.Maps;

/// <summary>The font that comes with the command. A server may have none, and labels would then be blank.</summary>
internal static class BundledFont
{
    private static readonly Lazy<string> Installed = new(Install);

    public static void MakeDefault() => _ = Installed.Value;

    private static string Install()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "font", "Roboto-Regular.ttf");
        Fonts.AddFontFile("Roboto", path);
        Fonts.AddFontFile("Roboto", path, bold: true);
        return Fonts.Default = "Roboto";
    }
}
