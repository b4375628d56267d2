namespace IoTRan.Grains.Stations;

/// <summary>A station grain's key, written "network/station". A network's name has no slash, though a station's id may.</summary>
public readonly record struct StationKey(string Network, string StationId)
{
    public static StationKey Parse(string key)
    {
        string[] parts = key.Split('/', 2);
        return new StationKey(parts[0], parts.Length > 1 ? parts[1] : "");
    }

    public IStationGrain GrainIn(IGrainFactory grains) => grains.GetGrain<IStationGrain>(ToString());

    public override string ToString() => $"{Network}/{StationId}";
}
