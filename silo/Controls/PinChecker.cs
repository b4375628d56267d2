using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Access;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Access;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Controls;

/// <summary>Finds out whether pins are honoured in the plans in force, and if not, why.</summary>
internal sealed class PinChecker(IGrainFactory grains, NetworkView network, NetworkSpec spec)
{
    private readonly Dictionary<string, AccessView> _preambles = [];
    private Dictionary<string, int>? _slots;

    /// <summary>Empty if the pin is honoured.</summary>
    public async Task<string> WhyWaitingAsync(Pin pin)
    {
        if (pin.HasChannel)
        {
            ExplainChannelResponse? why =
                await new Explainer(grains, network.Name, spec).ExplainAsync(pin.Station, (int)pin.Channel);
            return why switch
            {
                null => "the station is not in force yet",
                { Confirmed: true } => "",
                { Held: true } => "its radio has not confirmed it",
                _ => why.Reason,
            };
        }

        string reason = pin.HasSlot ? await CheckSlotAsync(pin) : await CheckPreambleAsync(pin);
        return reason.Length == 0 || spec.Controls.IsLive ? reason : $"the mode is {spec.Controls.Channels.Mode.ApiName()}";
    }

    private async Task<string> CheckSlotAsync(Pin pin)
    {
        _slots ??= (await grains.GetGrain<ICoordinatorGrain>(network.Name).ReadSlots()).Plan.SlotsByDevice();
        if (!_slots.TryGetValue(pin.Device, out int slot))
        {
            return "no station has the device within reach";
        }

        string[] earlier =
        [
            .. spec.Controls.Slots.TakeWhile(other => other.Device != pin.Device)
                .Where(other => other.Slot == pin.Slot && _slots.GetValueOrDefault(other.Device, -1) == other.Slot)
                .Select(other => UserText.Quote(other.Device)),
        ];
        return slot == pin.Slot ? ""
            : earlier.Length > 0 ? $"it cannot share the slot with {string.Join(", ", earlier)}, pinned there before it"
            : "the next schedule is on its way";
    }

    private async Task<string> CheckPreambleAsync(Pin pin)
    {
        if (AccessTranslation.ToSetup(network, pin.Station) is not { } setup)
        {
            return "the station is not in force yet";
        }

        if (!_preambles.TryGetValue(pin.Station, out AccessView? view))
        {
            var station = grains.GetGrain<IAccessGrain>(new StationKey(network.Name, pin.Station).ToString());
            view = _preambles[pin.Station] = await station.Describe(setup);
        }

        return !view.Table.ChannelOf.TryGetValue(pin.Device, out int preamble) ? "the station has not heard the device"
            : preamble == pin.Preamble ? ""
            : pin.Preamble >= view.Table.Channels ? $"the station has only the preambles 0 to {view.Table.Channels - 1}"
            : "the next plan is on its way";
    }
}
