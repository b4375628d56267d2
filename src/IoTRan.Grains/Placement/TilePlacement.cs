using IoTRan.Grains.Loops;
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

        // A station's planning loops go with it.
        string text = target.GrainIdentity.Key.ToString();
        var key = StationKey.Parse(text);
        key = key with { Network = key.Network.Split(LoopKey.KindSign)[0] };
        bool isOfStation = key.StationId.Length > 0 && !string.IsNullOrWhiteSpace(key.Network);
        SiloAddress? home = silos.Length > 1 && isOfStation ? await locator.HomeOfAsync(key, silos) : null;
        return home ?? silos[StableHash.ComputeHash(text) % silos.Length];
    }
}
