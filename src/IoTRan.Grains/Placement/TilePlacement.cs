using IoTRan.Grains.Stations;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace IoTRan.Grains.Placement;

/// <summary>For a grain keyed "network/station": it starts on the silo that has the station's neighbours.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TilePlacementAttribute() : PlacementAttribute(new TilePlacement());

[GenerateSerializer]
[Alias("tile-placement")]
internal sealed class TilePlacement : PlacementStrategy;

internal sealed class TileDirector(TileLocator locator) : IPlacementDirector
{
    public async Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        SiloAddress[] silos = context.GetCompatibleSilos(target);
        if (IPlacementDirector.GetPlacementHint(target.RequestContextData, silos) is { } destination)
        {
            return destination;
        }

        StationKey key = StationKey.Parse(target.GrainIdentity.Key.ToString());
        if (silos.Length > 1 && !string.IsNullOrWhiteSpace(key.Network) && await locator.HomeOfAsync(key, silos) is { } home)
        {
            return home;
        }

        return silos[0];
    }
}
