using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>A station and all that it hears, or null if only others have heard it.</summary>
public readonly record struct StationLinks(string Station, HeardStation[]? Hears)
{
    /// <summary>Every id of a table that is among <paramref name="kept"/>. The lists are in the order of their ids.</summary>
    public static StationLinks[] Of(SignalReadings readings, IdPatterns kept)
    {
        HashSet<string> listeners = [.. readings.Stations.Where(kept.Match)];
        HashSet<string> all = [.. listeners, .. readings.Devices.Where(kept.Match)];
        ILookup<string, HeardStation> heard = readings.MeanLevels()
            .Where(link => link.Device != link.Station && all.Contains(link.Device))
            .ToLookup(link => link.Station, link => new HeardStation(link.Device, link.Dbm));

        HeardStation[]? HeardBy(string id) =>
            listeners.Contains(id) ? [.. heard[id].OrderBy(each => each.Id, StringComparer.Ordinal)] : null;

        return [.. all.Select(id => new StationLinks(id, HeardBy(id)))];
    }
}
