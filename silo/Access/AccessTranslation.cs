using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Control.Uplink;
using IoTRan.Formats;
using IoTRan.Grains.Access;
using IoTRan.Silo.Radios;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Silo.Access;

/// <summary>Between the API's messages about random access and the grains'.</summary>
internal static class AccessTranslation
{
    /// <summary>Null if the network has no such station.</summary>
    public static AccessSetup? ToSetup(NetworkView network, string station) =>
        network is { Access: { } settings, Settings: { } inForce } && network.NumberOf(station) is int number
            ? new AccessSetup(network.Version, number, settings)
            {
                IsHeldBack = !network.Controls.IsLive,
                UsableChannels = Math.Max(1, UsableChannelsOf(inForce)),
                Pins = network.PreamblePinsOf(station),
            }
            : null;

    public static GetAccessPlanResponse ToResponse(AccessView view)
    {
        var response = new GetAccessPlanResponse
        {
            Method = Profile.NameOf(view.Method),
            Channels = (uint)view.Table.Channels,
            Barring = view.Table.Barring,
            Devices = { view.Table.ChannelOf.ToDictionary(device => device.Key, device => (uint)device.Value) },
            Epochs = (ulong)view.Epochs,
            Moved = (uint)view.Moved,
            Censored = view.IsCensored,
            Settled = view.IsSettled,
            Fault = view.Fault ?? "",
        };
        if (view.Need is { } need)
        {
            response.NeededChannels = (uint)need;
        }

        if (view.Figures is { } figures)
        {
            response.CollisionWeight = figures.CollisionWeight;
            response.UniformCollisionWeight = figures.UniformCollisionWeight;
            response.LowerBound = figures.LowerBound;
            response.Throughput = figures.Throughput;
        }

        return response;
    }

    private static int UsableChannelsOf(StationSettings settings) =>
        (settings.Allowed?.Count ?? settings.Plan.Count) - (settings.ReservedChannel is null ? 0 : 1);
}
