using IoTRan.Radio;

namespace IoTRan.Spectrum;

/// <summary>A base station, and where it stands. The stations of one plan are all in metres, or all in degrees.</summary>
public sealed class StationSite
{
    private const double FarthestM = 1e9;

    private readonly Site _site;

    private StationSite(Site site) => _site = site;

    /// <summary>The station's id.</summary>
    public string Id => _site.Id;

    /// <summary>A station on a plane.</summary>
    /// <exception cref="ArgumentException">The id is empty, or a coordinate is out of range.</exception>
    public static StationSite InMetres(string id, double x, double y)
    {
        ArgumentException.ThrowIfNullOrEmpty(id);
        new Require(nameof(x)).Within(x, -FarthestM, FarthestM, $"The x of \"{id}\"");
        new Require(nameof(y)).Within(y, -FarthestM, FarthestM, $"The y of \"{id}\"");
        return new StationSite(new Site(id, x, y));
    }

    /// <summary>A station on the Earth (WGS 84).</summary>
    /// <exception cref="ArgumentException">The id is empty, or a coordinate is out of range.</exception>
    public static StationSite InDegrees(string id, double latitude, double longitude)
    {
        ArgumentException.ThrowIfNullOrEmpty(id);
        new Require(nameof(latitude)).Within(latitude, -90, 90, $"The latitude of \"{id}\"");
        new Require(nameof(longitude)).Within(longitude, -180, 180, $"The longitude of \"{id}\"");
        return new StationSite(new Site(id, longitude, latitude, InDegrees: true));
    }

    internal static Site[] Checked(IEnumerable<StationSite> stations)
    {
        ArgumentNullException.ThrowIfNull(stations);
        var require = new Require(nameof(stations));
        StationSite[] all = [.. stations];
        require.Places(all.Select(station => station?.Id), "station");
        require.That(all.Length > 0, "There are no stations. Give at least one.");
        require.That(
            all.All(station => station._site.InDegrees == all[0]._site.InDegrees),
            "Some stations are in metres and some in degrees. Give all in one of them.");
        return Array.ConvertAll(all, station => station._site);
    }
}
