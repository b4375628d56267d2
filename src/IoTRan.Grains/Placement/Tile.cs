using IoTRan.Grains.Stations;

namespace IoTRan.Grains.Placement;

/// <summary>Stations that lie close together, and the silo where they belong.</summary>
public sealed record Tile(StationKey[] Stations, SiloAddress Home);
