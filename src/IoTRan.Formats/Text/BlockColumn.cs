namespace IoTRan.Formats;

/// <summary>A column that a table must have, and the other names that it goes by.</summary>
public sealed record BlockColumn(string Name, params string[] Aliases)
{
    /// <summary>In a table of devices, where a bare "id" would not be the station's.</summary>
    public static BlockColumn StationOfDevice { get; } =
        new("station", "stationid", "site", "siteid", "bs", "basestation", "gateway", "gatewayid");

    public static BlockColumn Station { get; } = new("station", [.. StationOfDevice.Aliases, "id"]);

    public static BlockColumn Device { get; } = new("device", "deviceid", "dev", "deveui", "ue", "node");

    public static BlockColumn Channel { get; } = new("channel", "channelid", "channelindex", "chan", "ch");

    public bool IsIn(string[] header) => PlacesIn(header).Length > 0;

    /// <summary>Where the header has it, under the likeliest of its names. Case and punctuation do not count.</summary>
    public int[] PlacesIn(string[] header)
    {
        ILookup<string, int> places = PlacesByName(header);
        return [.. places[Aliases.Prepend(ColumnNames.Plain(Name)).FirstOrDefault(places.Contains, Name)]];
    }

    /// <summary>Where the header has any of its names, the likeliest first.</summary>
    public IEnumerable<int> AllPlacesIn(string[] header)
    {
        ILookup<string, int> places = PlacesByName(header);
        return Aliases.Prepend(ColumnNames.Plain(Name)).SelectMany(name => places[name]).Distinct();
    }

    private static ILookup<string, int> PlacesByName(string[] header) =>
        header.Index().ToLookup(field => ColumnNames.Plain(field.Item), field => field.Index);
}
