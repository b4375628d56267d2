using IoTRan.Control.Moves;
using IoTRan.Slots.Online;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Control.Networks;

public sealed record PreamblePin(string Station, string Device, int Preamble);

/// <summary>Where a network's operators have overruled its loops.</summary>
/// <param name="Channels">For the stations. Its mode is that of every loop.</param>
/// <param name="Slots">Of two that cannot both stand, the earlier does.</param>
/// <param name="Preambles">At most one for a device at a station.</param>
/// <param name="Document">As the API gives them back, or empty if there are none.</param>
public sealed record NetworkControls(ChannelControls Channels, SlotPin[] Slots, PreamblePin[] Preambles, string Document)
{
    private readonly Lazy<MaintenanceWindow>? _openHours;

    public static NetworkControls None { get; } = new(ChannelControls.None, [], [], Document: "");

    /// <summary>The maintenance window, as the operator wrote it.</summary>
    public string? Window
    {
        get;
        init => (field, _openHours) = (value, value is null ? null : new(() => MaintenanceWindow.Parse(value)));
    }

    /// <summary>The window as it was read, which is done once.</summary>
    internal MaintenanceWindow? OpenHours => _openHours?.Value;

    public bool IsLive => Channels.Mode == ControlMode.Live;
}
