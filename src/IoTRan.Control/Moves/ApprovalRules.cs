using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Control.Moves;

/// <summary>How the moves of real networks are checked.</summary>
/// <param name="CheckMs">How long a network is watched before a move, and after it.</param>
/// <param name="ReturnMs">How long it may take to come back.</param>
public sealed record ApprovalSettings(long CheckMs, long ReturnMs)
{
    /// <summary>What a move needs of a maintenance window, so that a move back starts within it too.</summary>
    public long NeededMs => (2 * CheckMs) + ReturnMs;
}

/// <summary>What operators may ask of a network whose moves need approval, and of one whose moves do not.</summary>
internal static class ApprovalRules
{
    public const string NoApproval = "the network's moves need no approval. That is for the real networks "
        + "behind \"iotran zigbee2mqtt\" and \"iotran thread\".";

    /// <summary>A file that gives no mode means advise here, where it would otherwise mean live.</summary>
    public static NetworkSpec Applied(NetworkSpec spec, bool isModeGiven)
    {
        OperatorControls controls = spec.Controls.ToMessage();
        if (spec.Approval is not null && !isModeGiven && spec.Controls.IsLive)
        {
            controls.Mode = ControlMode.Advise.ApiName();
            spec = spec with { Controls = ControlsTranslation.ToControls(controls) };
        }

        Check(spec, controls);
        return spec;
    }

    /// <exception cref="EditRefusedException">The network cannot have these controls.</exception>
    public static void Check(NetworkSpec spec, OperatorControls controls)
    {
        MaintenanceWindow? window = controls.HasWindow ? MaintenanceWindow.Parse(controls.Window) : null;
        string? objection = spec.Approval switch
        {
            null => window is null ? null : $"window: {NoApproval}",
            _ when controls.ModeName() == ControlMode.Live.ApiName() =>
                "mode: a network with moves.approval is never live. To allow every advised move at any time, set the "
                + "window \"00:00-24:00 UTC\".",
            _ when controls.Drained.Count > 0 =>
                "drain: an adapter cannot silence a real network. Switch it off there.",
            { NeededMs: var neededMs } when window?.LengthMs <= neededMs =>
                $"window: a move with its checks needs over {neededMs / 1000} s. Give a longer one.",
            _ => null,
        };
        if (objection is not null)
        {
            throw EditRefusedException.Conflict(objection);
        }
    }

    /// <summary>Why the station may not go to the channel, or null.</summary>
    public static string? ObjectionTo(NetworkSpec spec, string station, int channel)
    {
        ChannelControls controls = spec.Controls.Channels;
        int[] pinned = [.. controls.Pins.Where(pin => pin.Station == station).Select(pin => pin.Channel)];
        if ((spec.Settings.Allowed ?? spec.Settings.Plan.Numbers) is var allowed && !allowed.Contains(channel))
        {
            return $"channel {channel} is not among the allowed ones, {allowed}";
        }

        if (controls.Blocks.Any(block => block.Channel == channel && (block.Station ?? station) == station))
        {
            return $"channel {channel} is blocked there";
        }

        return pinned is [var pin, ..] && !pinned.Contains(channel) ? $"it is pinned to channel {pin}" : null;
    }
}
