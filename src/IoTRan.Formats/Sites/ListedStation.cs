using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Formats;

/// <summary>What a site list may say of a station in a shared band, beside its position. Null where it says nothing.</summary>
public sealed record StationDetails(int? Demand, double? Airtime)
{
    public static StationDetails None { get; } = new(null, null);
}

/// <summary>A row of a site list. With no position, its site has an id only.</summary>
public sealed record ListedStation(Site Site, bool HasPosition, StationDetails Details)
{
    public static ListedStation OfId(string id) => new(new Site(id, 0, 0), HasPosition: false, StationDetails.None);

    public ListedStation Named(string id) => this with { Site = Site with { Id = id } };

    /// <param name="demand">Stands in if the list gives none.</param>
    public StationSpec ToSpec(int demand) => new(Site, Details.Demand ?? demand) { LacksPosition = !HasPosition };
}
