using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Moves;
using IoTRan.Control.Slots;
using IoTRan.Control.Uplink;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Networks;

/// <summary>Between the API's networks and the controller's.</summary>
public static class NetworkTranslation
{
    public static NetworkSpec ToSpec(Network valid)
    {
        Network network = NetworkDefaults.Filled(valid);
        network.Controls = null;
        return new NetworkSpec(
            network.Profile,
            Profile.Of(network).Assignment,
            network.ToStationSettings(),
            network.RadiusM,
            [.. network.Stations.Select(StationMessages.ToSpec)],
            JsonFormatter.Default.Format(network))
        {
            Slots = SlotLoopSettings.Of(network),
            Access = AccessLoopSettings.Of(network),
            Uplink = UplinkLoopSettings.Of(network),
            Approval = network.Moves is { Approval: true } moves
                ? new ApprovalSettings(moves.CheckMs, moves.ReturnMs)
                : null,
            Controls = ControlsTranslation.ToControls(valid.Controls),
        };
    }

    public static Network ToNetwork(NetworkSpec spec)
    {
        Network network = Network.Parser.ParseJson(spec.Document);

        // Even when there are none, so that applying an export lifts the controls that were set after it.
        network.Controls = spec.Controls.ToMessage();
        return network;
    }

    /// <summary>What is allowed but probably not what the operator meant.</summary>
    public static IEnumerable<string> WarningsOn(NetworkSpec spec)
    {
        foreach (string warning in spec.Uplink?.Warnings() ?? [])
        {
            yield return warning;
        }

        StationSettings settings = spec.Settings;
        if (settings.Sharing is null && Network.Parser.ParseJson(spec.Document).Spectrum.Physics() is { } band)
        {
            // Files that were exported, or made by "network new", spell out the defaults of their day.
            if (settings.ThresholdDbm == NetworkDefaults.ThresholdDbm && band.ThresholdDbm < settings.ThresholdDbm)
            {
                yield return $"threshold_dbm is Wi-Fi's {settings.ThresholdDbm}. Leave it out for {band.Name}'s "
                    + $"{band.ThresholdDbm}.";
            }

            if (spec.RadiusM == NetworkDefaults.RadiusM && band.RadiusM > spec.RadiusM)
            {
                yield return $"radius_m is Wi-Fi's {spec.RadiusM}. Leave it out for {band.Name}'s {band.RadiusM}.";
            }
        }

        long rotationMs = (long)settings.Plan.Bands * settings.RoundMs;
        if (settings is { Sharing: null, Sensing: SensingMethod.Rotating } && settings.StaleAfterMs <= rotationMs)
        {
            yield return $"stale_after_ms is no longer than one rotation over the bands ({rotationMs} ms), "
                + "so a radio that measures one band per round will keep losing its channels.";
        }
    }
}
