using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Networks;

/// <summary>A valid network, with its defaults filled in, as the stations' protocol takes it.</summary>
internal static class StationMessages
{
    private const int DefaultDemand = 1;

    public static StationSettings ToStationSettings(this Network network)
    {
        var profile = Profile.Of(network);
        return new StationSettings
        {
            Plan = network.Spectrum.ToBandPlan(),
            ThresholdDbm = network.ThresholdDbm,
            RoundMs = (int)network.RoundMs,
            StaleAfterMs = (int)Math.Min(network.StaleAfterMs, int.MaxValue),
            PermitMs = (int)network.PermitMs,
            Sensing = profile.Sensing,
            Allocation = profile.Allocation,
            IsAllocatedExternally = network.Allocation == "external",
            IsReused = network.Sharing == NetworkValidator.Reuse,
            HoldOffMs = (int)network.HoldOffMs,
            ReservedChannel = network.Slots is { HasChannel: true } slots ? (int)slots.Channel : null,
            Allowed = network.Spectrum.AllowedChannels(),
            Sharing = network.Moves is { } moves
                ? new MoveRules(moves.MinStayMs, moves.OutageMs, moves.WaitMs) { NeedsApproval = moves.Approval }
                : null,
        };
    }

    public static StationSpec ToSpec(this Station station) =>
        new(station.ToSite(), station.HasDemand ? (int)station.Demand : DefaultDemand)
        {
            IsDemandLearned = !station.HasDemand,
            NeighbourIds = [.. station.Neighbours],
            ThresholdDbm = station.HasThresholdDbm ? station.ThresholdDbm : null,
            OffsetDb = station.OffsetDb,
            LacksPosition = !station.HasPosition(),
        };
}
