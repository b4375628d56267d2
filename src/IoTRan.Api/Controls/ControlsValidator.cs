using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Finds the faults in a network's controls. Whether a pin can be honoured is for the controller to say.</summary>
/// <param name="stationIds">The network's stations.</param>
/// <param name="plan">Says which channels there are.</param>
/// <param name="allowed">Null if all of them are.</param>
/// <param name="isShared">Whether every station must have a channel.</param>
public sealed class ControlsValidator(IEnumerable<string> stationIds, BandPlan plan, ChannelSet? allowed, bool isShared)
{
    public const int MostOfEachKind = 20_000;
    public const int LastSlot = 1023;
    public const int LastPreamble = 65_535;

    /// <summary>Why slots.channel cannot be blocked. A schedule names no channel, so no order moves devices.</summary>
    public const string ScheduledChannel = "it is slots.channel, and the periodic devices would go on sending there. "
        + "Retune them, and change slots.channel in the network file to match";

    private readonly HashSet<string> _stations = [.. stationIds];

    public static string[] Modes { get; } = ["live", "frozen", "advise"];

    public static ControlsValidator For(Network network) => new(
        network.Stations.Select(station => station.Id),
        SpectrumValidator.NumberingOf(network.Spectrum),
        network.Spectrum?.AllowedChannels(),
        network.IsShared());

    public static IEnumerable<NetworkFault?> Check(Network network)
    {
        if (network.Controls is not { } controls)
        {
            return [];
        }

        ControlsValidator validator = For(network);
        return
        [
            FieldRules.OneOf("controls.mode", controls.HasMode, controls.Mode, Modes),
            .. controls.Blocks.SelectMany((block, index) => validator.Check(block, $"controls.blocks[{index}].")),
            .. controls.Pins.SelectMany((pin, index) => validator.Check(pin, $"controls.pins[{index}].")),
            .. controls.Drained.Select(id => validator.CheckStation("controls.drained", given: true, id)),
            .. controls.Pins.Where(pin => pin.HasDevice).CountBy(pin => (pin.Station, pin.Device)).Where(same => same.Value > 1)
                .Select(same => new NetworkFault(
                    "controls.pins", $"device {UserText.Quote(same.Key.Device)} is pinned twice. Keep one of the pins.")),
            CheckSize(controls),
            FindScheduled(controls, network) is { } scheduled
                ? new("controls.blocks", $"channel {scheduled} cannot be blocked: {ScheduledChannel}.")
                : null,
            validator.FindStranded(controls) is { } stranded
                ? new("controls.blocks", $"they leave {stranded}. Lift one, or drain the station to silence it.")
                : null,
        ];
    }

    /// <summary>The channel of the periodic devices, if it is blocked anywhere.</summary>
    public static uint? FindScheduled(OperatorControls controls, Network network) =>
        network.Slots is { HasChannel: true, Channel: var channel }
        && controls.Blocks.Any(block => block.HasChannel && block.Channel == channel)
            ? channel
            : null;

    public static NetworkFault? CheckSize(OperatorControls controls) =>
        Math.Max(controls.Blocks.Count, controls.Pins.Count) > MostOfEachKind
            ? new("controls", $"there are more than {MostOfEachKind} blocks or pins. Lift some.")
            : null;

    /// <summary>Names a shared network's station whose every channel is blocked, in words that follow "leave". Or null.</summary>
    public string? FindStranded(OperatorControls controls)
    {
        if (!isShared || controls.Blocks.Count == 0)
        {
            return null;
        }

        ILookup<string?, uint> blocks = controls.Blocks.Where(block => block.HasChannel)
            .ToLookup(block => block.HasStation ? block.Station : null, block => block.Channel);
        ChannelSet open = (allowed ?? plan.Numbers).Except(blocks[null].ToChannelSet());
        string? stranded = _stations.Except(controls.Drained).FirstOrDefault(id => open.IsSubsetOf(blocks[id].ToChannelSet()));
        return stranded is null ? null : $"station {UserText.Quote(stranded)} no allowed channel";
    }

    public IEnumerable<NetworkFault> Check(Block block, string prefix = "")
    {
        NetworkFault?[] faults =
        [
            FieldRules.Required($"{prefix}channel", block.HasChannel, "the channel to block"),
            FieldRules.Channel($"{prefix}channel", block.HasChannel, block.Channel, plan),
            CheckStation($"{prefix}station", block.HasStation, block.Station),
        ];
        return faults.OfType<NetworkFault>();
    }

    public IEnumerable<NetworkFault> Check(Pin pin, string prefix = "")
    {
        bool hasShape = (pin.HasStation, pin.HasChannel, pin.HasDevice, pin.HasSlot, pin.HasPreamble)
            is (true, true, false, false, false) or (false, false, true, true, false) or (true, false, true, false, true);
        NetworkFault?[] faults =
        [
            hasShape ? null : new(
                prefix.Length > 0 ? prefix.TrimEnd('.') : "pin",
                "give a station and a channel; or a device and a slot; or a station, a device and a preamble."),
            CheckStation($"{prefix}station", pin.HasStation, pin.Station),
            FieldRules.Channel($"{prefix}channel", pin.HasChannel, pin.Channel, plan)
                ?? FieldRules.Allowed($"{prefix}channel", pin.HasChannel, pin.Channel, allowed),
            pin.HasDevice && DeviceIds.FaultOf(pin.Device) is { } fault ? new($"{prefix}device", fault) : null,
            FieldRules.Within($"{prefix}slot", pin.HasSlot, pin.Slot, 0, LastSlot),
            FieldRules.Within($"{prefix}preamble", pin.HasPreamble, pin.Preamble, 0, LastPreamble),
        ];
        return faults.OfType<NetworkFault>();
    }

    public NetworkFault? CheckStation(string path, bool given, string id) => !given || _stations.Contains(id)
        ? null
        : new(path, $"{UserText.Quote(id)} is no station of this network. Give one from the network file.");
}
