using IoTRan.Control.Loops;
using IoTRan.Grains.Stations;

namespace IoTRan.Grains.Loops;

/// <summary>A host's key, written "network:kind/station". A network's name has neither sign.</summary>
/// <param name="Network">Its name.</param>
/// <param name="Kind">Of the loop.</param>
/// <param name="Station">Empty for a loop of the whole network.</param>
public sealed record LoopKey(string Network, LoopKind Kind, string Station = "")
{
    public const char KindSign = ':';

    /// <summary>The plan's, among its network's in storage.</summary>
    public string PlanName => Kind.IsPerStation ? $"{Kind.Name}/{Station}" : Kind.Name;

    public static LoopKey Parse(string key)
    {
        (string networkAndKind, string station) = StationKey.Parse(key);
        string[] parts = networkAndKind.Split(KindSign);
        return new LoopKey(parts[0], LoopKind.Named(parts[1]), station);
    }

    /// <summary>One station's loops, or with an empty id the whole network's.</summary>
    public static IEnumerable<LoopKey> AllOf(string network, string station = "") => LoopKind.All
        .Where(kind => kind.IsPerStation == station.Length > 0)
        .Select(kind => new LoopKey(network, kind, station));

    public IPlanHost HostIn(IGrainFactory grains) => grains.GetGrain<IPlanHost>(ToString());

    public override string ToString() => $"{Network}{KindSign}{PlanName}";
}
