namespace IoTRan.Spectrum.Sharing;

/// <summary>A station that has been heard, and how many lists in a row have lacked it since.</summary>
public sealed record HeardLink(CusumMean Dbm, int Misses);

/// <summary>Whom a radio hears. Faint stations drop in and out of its lists by noise alone, which is no news.</summary>
public sealed record HeardLinks(Dictionary<string, HeardLink> ById)
{
    private const double LeastSpreadDb = 4;
    private const double FaintBelowDbm = -82;
    private const int MissesUntilGone = 12;
    private const int MostRemembered = 4 * LinkLevels.MostHeard;

    /// <summary>Those of the last list, and the faint ones of the last few.</summary>
    public IEnumerable<HeardStation> Present() => LinkLevels.Strongest(ById
        .Where(link => link.Value.Misses == 0 || (IsFaint(link.Value) && link.Value.Misses < MissesUntilGone))
        .Select(link => new HeardStation(link.Key, link.Value.Dbm.Value)));

    public static (HeardLinks Links, bool IsNews) After(HeardLinks? before, HeardStation[] list, double offsetDb, long nowMs)
    {
        Dictionary<string, HeardLink> links = [];
        bool isNews = before is null;
        foreach ((string id, double dbm) in list)
        {
            HeardLink? known = before?.ById.GetValueOrDefault(id);
            (CusumMean level, bool isChange) = CusumMean.After(known?.Dbm, dbm + offsetDb, LeastSpreadDb, nowMs);
            links[id] = new HeardLink(level, Misses: 0);
            bool isArrival = known is null || known.Misses >= MissesUntilGone;
            isNews |= isArrival ? !IsFaint(links[id]) : isChange;
        }

        foreach ((string id, HeardLink link) in before?.ById ?? [])
        {
            bool isMissed = links.TryAdd(id, link with { Misses = Math.Min(link.Misses, MissesUntilGone) + 1 });
            isNews |= isMissed && links[id].Misses == MissesUntilGone && !IsFaint(link);
        }

        var kept = links.OrderBy(link => link.Value.Misses).ThenByDescending(link => link.Value.Dbm.Value).Take(MostRemembered);
        return (new HeardLinks(links.Count > MostRemembered ? kept.ToDictionary() : links), isNews);
    }

    private static bool IsFaint(HeardLink link) => link.Dbm.Value < FaintBelowDbm;
}
