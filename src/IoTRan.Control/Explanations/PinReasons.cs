using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Explanations;

/// <summary>Says why a pin is not honoured in the plan in force. A reason is empty if it is.</summary>
public static class PinReasons
{
    private const string NoStationYet = "the station is not in force yet";

    /// <param name="channel">Null while the station is not in force.</param>
    public static string ForChannel(ExplainChannelResponse? channel) => channel switch
    {
        null => NoStationYet,
        { Confirmed: true } => "",
        { Held: true } => "its radio has not confirmed it",
        _ => channel.Reason,
    };

    public static string ForSlot(Pin pin, NetworkControls controls, IReadOnlyDictionary<string, uint> slotByDevice)
    {
        bool IsInSlot(string device) => slotByDevice.TryGetValue(device, out uint slot) && slot == pin.Slot;

        if (IsInSlot(pin.Device))
        {
            return "";
        }

        string earlier = string.Join(", ", controls.Slots
            .TakeWhile(other => other.Device != pin.Device)
            .Where(other => other.Slot == pin.Slot && IsInSlot(other.Device))
            .Select(other => UserText.Quote(other.Device)));
        return !controls.IsLive ? Mode(controls)
            : !slotByDevice.ContainsKey(pin.Device) ? "no station has the device within reach"
            : earlier.Length > 0 ? $"it cannot share the slot with {earlier}, pinned there before it"
            : "the next schedule is on its way";
    }

    /// <summary>The plan is that of the pin's station, or null while the station is not in force.</summary>
    public static string ForPreamble(Pin pin, NetworkControls controls, GetAccessPlanResponse? plan) => plan switch
    {
        not null when plan.Devices.TryGetValue(pin.Device, out uint preamble) && preamble == pin.Preamble => "",
        _ when !controls.IsLive => Mode(controls),
        null => NoStationYet,
        _ when !plan.Devices.ContainsKey(pin.Device) => "the station has not heard the device",
        _ when pin.Preamble >= plan.Channels => $"the station has only the preambles 0 to {plan.Channels - 1L}",
        _ => "the next plan is on its way",
    };

    private static string Mode(NetworkControls controls) => $"the mode is {controls.Channels.Mode.ApiName()}";
}
