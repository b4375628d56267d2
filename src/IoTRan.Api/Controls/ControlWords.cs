using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>Controls in the words of the audit trail, which the commands use too.</summary>
public static class ControlWords
{
    public static string Describe(this Block block) =>
        $"channel {block.Channel} {(block.HasStation ? $"at station {UserText.Quote(block.Station)}" : "in the whole network")}";

    public static string Describe(this Pin pin) => pin switch
    {
        { HasChannel: true } => $"channel {pin.Channel} at station {UserText.Quote(pin.Station)}",
        { HasSlot: true } => $"slot {pin.Slot} for device {UserText.Quote(pin.Device)}",
        _ => $"preamble {pin.Preamble} for device {UserText.Quote(pin.Device)} at station {UserText.Quote(pin.Station)}",
    };

    public static string ModeName(this OperatorControls controls) => controls.HasMode ? controls.Mode : "live";
}
