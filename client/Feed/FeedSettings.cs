using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>What the user asked of a feed. A recording is a file, which can wait, whereas a pipe may be live.</summary>
internal sealed record FeedSettings(
    IReadOnlyList<Uri> Servers,
    string Network,
    string InputName,
    bool IsRecording,
    string? Station,
    double OffsetDb,
    double Speed,
    bool IsAllocatorOnly = false)
{
    public const double UsualForgetHours = 168;

    public bool IsSensorOnly { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public ReadOptions Reading { get; init; } = ReadOptions.Default;

    public SweepSettings Sweep { get; init; } = new();

    public LoRaSettings Receptions { get; init; } = new();

    public TimeSpan SlotLength { get; init; } = LoRaSettings.UsualSlot;

    public TimeSpan ForgetAfter { get; init; } = TimeSpan.FromHours(UsualForgetHours);

    /// <summary>Uplinks lie minutes apart and none goes stale, so they are paced only if a speed is given.</summary>
    public bool PacesUplinks { get; init; }

    /// <summary>The file or folder, if it is a recording of uplinks. It is read whole, and put in order.</summary>
    public string? UplinksPath { get; init; }
}
