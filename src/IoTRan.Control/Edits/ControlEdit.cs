using Google.Protobuf.Collections;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Edits;

/// <summary>One block, pin, drain or change of mode. One that breaks a rule throws EditRefusedException.</summary>
public sealed class ControlEdit
{
    private readonly NetworkSpec _spec;
    private readonly OperatorControls _controls;
    private readonly ControlsValidator _validator;

    public ControlEdit(NetworkSpec spec, ChangeControlsRequest request)
    {
        _spec = spec;
        _controls = spec.Controls.ToMessage();
        StationSettings settings = spec.Settings;
        IEnumerable<string> stationIds = spec.Stations.Select(station => station.Site.Id);
        _validator = new ControlsValidator(stationIds, settings.Plan, settings.Allowed, settings.Sharing is not null);
        What = request switch
        {
            { Block: { } block } => Block(block),
            { Unblock: { } block } => Unblock(block),
            { Pin: { } pin } => Pin(pin),
            { Unpin: { } pin } => Unpin(pin),
            { HasDrain: true } => Drain(request.Drain),
            { HasUndrain: true } => Undrain(request.Undrain),
            { HasMode: true } => SetMode(request.Mode),
            { HasWindow: true } => SetWindow(request.Window),
            _ => throw new EditRefusedException(
                "Give one of block, unblock, pin, unpin, drain, undrain, mode and window."),
        };
        ApprovalRules.Check(spec, _controls);
        Require(ControlsValidator.CheckSize(_controls));
        Spec = spec with { Controls = ControlsTranslation.ToControls(_controls) };
    }

    /// <summary>The network with the edit made.</summary>
    public NetworkSpec Spec { get; }

    public bool IsChange => Spec.Controls.Document != _spec.Controls.Document;

    /// <summary>For the audit trail.</summary>
    public string What { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The controls that outlast a new network file. Each of the others gets a warning.</summary>
    public static OperatorControls CarriedOver(OperatorControls controls, Network next, List<string> warnings)
    {
        var validator = ControlsValidator.For(next);
        IEnumerable<string> lifted =
        [
            .. Remove(controls.Blocks, block => validator.Check(block).Any())
                .Select(block => $"block on {block.Describe()}"),
            .. Remove(controls.Pins, pin => validator.Check(pin).Any()).Select(pin => $"pin of {pin.Describe()}"),
            .. Remove(controls.Drained, id => validator.CheckStation("", given: true, id) is not null)
                .Select(id => $"drain of station {UserText.Quote(id)}"),
        ];
        warnings.AddRange(
            lifted.Select(control => $"The {control} is lifted, as its station or channel is gone or not allowed."));
        if (controls.HasWindow && next.Moves is not { Approval: true })
        {
            controls.ClearWindow();
            warnings.Add("The maintenance window is lifted, as the network's moves no longer need approval.");
        }

        if (ControlsValidator.FindScheduled(controls, next) is { } channel)
        {
            throw new EditRefusedException(
                $"slots.channel: channel {channel} is blocked. Choose another, or unblock it first.");
        }

        return validator.FindStranded(controls) is { } stranded
            ? throw new EditRefusedException(
                $"spectrum.allowed: the blocks in force would leave {stranded}. "
                + "Unblock one first, or drain the station.")
            : controls;
    }

    private static List<T> Remove<T>(RepeatedField<T> list, Func<T, bool> isGone)
    {
        ILookup<bool, T> parts = list.ToLookup(isGone);
        list.Clear();
        list.AddRange(parts[false]);
        return [.. parts[true]];
    }

    private static void Require(params IEnumerable<NetworkFault?> faults)
    {
        if (faults.FirstOrDefault(fault => fault is not null) is { } fault)
        {
            throw new EditRefusedException(fault.ToString());
        }
    }

    private string Block(Block block)
    {
        Require(_validator.Check(block));
        if (_spec.Settings.ReservedChannel == block.Channel)
        {
            throw EditRefusedException.Conflict(
                $"Cannot block {block.Describe()}: {ControlsValidator.ScheduledChannel}.");
        }

        _controls.Blocks.Add(block);
        if (_validator.FindStranded(_controls) is { } stranded)
        {
            throw EditRefusedException.Conflict(
                $"Cannot block {block.Describe()}: that would leave {stranded}. To silence a station, drain it.");
        }

        Warnings.AddRange(_controls.Pins.Where(pin => pin.HasChannel && Covers(block, pin.Station, pin.Channel))
            .Select(pin => $"The pin of {pin.Describe()} waits until the block is lifted."));
        return $"blocked {block.Describe()}";
    }

    private string Unblock(Block block)
    {
        Require(_validator.Check(block));
        _controls.Blocks.Remove(block);
        Warnings.AddRange(_controls.Blocks
            .Where(other =>
                block.HasStation ? Covers(other, block.Station, block.Channel) : other.Channel == block.Channel)
            .Select(other => $"There is still a block on {other.Describe()}."));
        return $"unblocked {block.Describe()}";
    }

    private string Pin(Pin pin)
    {
        Require(_validator.Check(pin));
        if (!_controls.Pins.Contains(pin))
        {
            if (ObjectionTo(pin) is { } objection)
            {
                throw EditRefusedException.Conflict($"Cannot pin {pin.Describe()}: {objection}");
            }

            Remove(
                _controls.Pins, other => pin.HasDevice && other.Device == pin.Device && other.Station == pin.Station);
            _controls.Pins.Add(pin);
        }

        return $"pinned {pin.Describe()}";
    }

    private string Unpin(Pin like)
    {
        Require(
            FieldRules.Required("unpin", like.HasStation || like.HasDevice, "a station or a device"),
            _validator.CheckStation("station", like.HasStation, like.Station));
        List<Pin> lifted = Remove(_controls.Pins, pin => pin.Device == like.Device
            && (!like.HasStation || pin.Station == like.Station)
            && (!like.HasChannel || (pin.HasChannel && pin.Channel == like.Channel))
            && (!like.HasSlot || (pin.HasSlot && pin.Slot == like.Slot))
            && (!like.HasPreamble || (pin.HasPreamble && pin.Preamble == like.Preamble)));
        return $"unpinned {(lifted.Count == 0 ? "nothing" : string.Join(", ", lifted.Select(pin => pin.Describe())))}";
    }

    private string Drain(string station)
    {
        Require(_validator.CheckStation("station", given: true, station));
        _controls.Drained.Add(station);
        if (_spec.Settings.ReservedChannel is { } channel)
        {
            Warnings.Add($"The drained station's periodic devices go on sending on channel {channel}.");
        }

        return $"drained station {UserText.Quote(station)}";
    }

    private string Undrain(string station)
    {
        Require(_validator.CheckStation("station", given: true, station));
        _controls.Drained.Remove(station);
        if (_validator.FindStranded(_controls) is { } stranded)
        {
            throw EditRefusedException.Conflict($"Cannot undrain: the blocks leave {stranded}. Unblock one first.");
        }

        return $"undrained station {UserText.Quote(station)}";
    }

    private string SetMode(string mode)
    {
        Require(FieldRules.OneOf("mode", given: true, mode, ControlsValidator.Modes));
        _controls.Mode = mode;
        return $"set the mode to {mode}";
    }

    private string SetWindow(string window)
    {
        if (window == "none")
        {
            _controls.ClearWindow();
            return "lifted the maintenance window";
        }

        _controls.Window = MaintenanceWindow.Parse(window).ToString();
        return $"allowed advised moves in the window {_controls.Window}";
    }

    private static bool Covers(Block block, string station, uint channel) =>
        block.Channel == channel && (!block.HasStation || block.Station == station);

    // Only what no measurement can change. A pin that is merely held up is accepted, and waits.
    private string? ObjectionTo(Pin pin)
    {
        if (!pin.HasChannel)
        {
            return pin.HasPreamble && _spec.Access.Channels is { } count && pin.Preamble >= count
                ? $"the preambles are 0 to {count - 1}. Choose one of those, or raise access.channels."
                : null;
        }

        if (_spec.Settings.ReservedChannel == pin.Channel)
        {
            return "the channel is reserved for periodic devices. Choose another.";
        }

        if (_controls.Blocks.Any(block => Covers(block, pin.Station, pin.Channel)))
        {
            return "the channel is blocked there. Unblock it first.";
        }

        PlacedStation[] stations = [.. _spec.Stations.Select((station, number) => new PlacedStation(number, station))];
        var topology = new Topology(_spec.Settings, _spec.RadiusM, stations);
        return new PinReach(topology, _spec.Controls.Channels.Pins).RivalOf(pin.Station, (int)pin.Channel) is { } rival
            ? $"it is pinned at the conflicting station {UserText.Quote(rival)}. Unpin it there first."
            : null;
    }
}
