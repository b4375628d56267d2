using System.CommandLine;
using IoTRan.Cli.Signals;
using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>What the user asked of a feed of LoRaWAN uplinks.</summary>
internal sealed record LoRaFeedSettings
{
    private const double UsualForgetHours = 168;

    private static readonly Option<double?> ForgetHours = NumberOption.Within(
        "--forget-hours", "H", 0.001, 100_000,
        $"Drop a LoRaWAN device that is unheard for so long. Default: {UsualForgetHours}.");

    public static IEnumerable<Option> Options => [.. SignalOptions.ForUplinks, TimeOptions.SlotSeconds, ForgetHours];

    public LoRaSettings Receptions { get; init; } = new();

    public TimeSpan SlotLength { get; init; } = LoRaSettings.UsualSlot;

    public TimeSpan ForgetAfter { get; init; } = TimeSpan.FromHours(UsualForgetHours);

    /// <summary>Uplinks lie minutes apart and none goes stale, so they keep their pace only if a speed is given.</summary>
    public bool IsPaced { get; init; }

    /// <summary>The file or folder, if the input is a recording of uplinks. It is read whole, and put in order.</summary>
    public string? RecordingPath { get; init; }

    public static LoRaFeedSettings Read(ParseResult parsed, string? station, string? speed, string? recordingPath) => new()
    {
        Receptions = parsed.ReceptionSettings() with { DefaultStation = station },
        SlotLength = parsed.SlotLength(LoRaSettings.UsualSlot),
        ForgetAfter = TimeSpan.FromHours(parsed.GetValue(ForgetHours) ?? UsualForgetHours),
        IsPaced = speed is not (null or "max"),
        RecordingPath = recordingPath is not null && HoldsUplinks(recordingPath, parsed.ReadOptions()) ? recordingPath : null,
    };

    private static bool HoldsUplinks(string path, ReadOptions options)
    {
        if (Directory.Exists(path))
        {
            return true;
        }

        using var input = TextInput.Open(path, options);
        return LoRaFiles.Recognises(input);
    }
}
