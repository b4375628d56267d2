using IoTRan.Radio;

namespace IoTRan.Spectrum.Controls;

/// <summary>One station's part of the operators' controls.</summary>
public sealed record StationControls
{
    public static StationControls None { get; } = new();

    public ControlMode Mode { get; init; }

    public ChannelSet Blocked { get; init; } = ChannelSet.Empty;

    /// <summary>It holds no channel, and still senses and arbitrates.</summary>
    public bool IsDrained { get; init; }

    /// <summary>Wanted whenever they are free, whatever the allocator says. They count towards the demand.</summary>
    public ChannelSet Pinned { get; init; } = ChannelSet.Empty;

    /// <summary>Pinned at a conflicting station, so this one makes way.</summary>
    public ChannelSet PinnedNearby { get; init; } = ChannelSet.Empty;
}
