using System.Text.Json;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Slots.Online;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Control.Networks;

/// <summary>Between the API's controls and the controller's.</summary>
public static class ControlsTranslation
{
    public static NetworkControls ToControls(OperatorControls? valid)
    {
        OperatorControls controls = Tidied(valid);
        if (controls.CalculateSize() == 0)
        {
            return NetworkControls.None;
        }

        var channels = new ChannelControls
        {
            Mode = Enum.Parse<ControlMode>(controls.ModeName(), ignoreCase: true),
            Blocks =
                [.. controls.Blocks.Select(each => new ChannelBlock((int)each.Channel, each.HasStation ? each.Station : null))],
            Pins = [.. controls.Pins.Where(pin => pin.HasChannel).Select(pin => new ChannelPin(pin.Station, (int)pin.Channel))],
            Drained = [.. controls.Drained],
        };
        return new NetworkControls(
            channels,
            [.. controls.Pins.Where(pin => pin.HasSlot).Select(pin => new SlotPin(pin.Device, (int)pin.Slot))],
            [.. controls.Pins.Where(pin => pin.HasPreamble)
                .Select(pin => new PreamblePin(pin.Station, pin.Device, (int)pin.Preamble))],
            JsonFormatter.Default.Format(controls))
        {
            Window = controls.HasWindow ? controls.Window : null,
        };
    }

    public static OperatorControls ToMessage(this NetworkControls controls) =>
        controls.Document.Length == 0 ? new OperatorControls() : OperatorControls.Parser.ParseJson(controls.Document);

    /// <summary>A mode's or a cause's name in the API.</summary>
    public static string ApiName(this Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>Channels, and other numbers that are never negative, as the API has them.</summary>
    public static IEnumerable<uint> Unsigned(this IEnumerable<int> numbers) => numbers.Select(number => (uint)number);

    // Controls that mean the same are written the same, so that applying them again is no change.
    private static OperatorControls Tidied(OperatorControls? given)
    {
        var tidied = new OperatorControls
        {
            Blocks = { given?.Blocks.Distinct() ?? [] },
            Pins = { given?.Pins.Distinct() ?? [] },
            Drained = { given?.Drained.Distinct() ?? [] },
        };
        if (given is { HasMode: true, Mode: not "live" })
        {
            tidied.Mode = given.Mode;
        }

        if (given is { HasWindow: true })
        {
            tidied.Window = given.Window;
        }

        return tidied;
    }
}
