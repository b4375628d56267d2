namespace IoTRan.Control.Slots;

internal enum Presence
{
    Present,

    /// <summary>Other stations take the devices that they hear.</summary>
    Silent,

    /// <summary>Its other devices lose their slots too.</summary>
    Gone,
}

/// <summary>
/// Tells which stations have gone silent. A silence counts only while another station is there, so an outage of all, or
/// the end of a recording, changes no schedule.
/// </summary>
internal sealed class StationPresence
{
    // Streams call several times a second, and a few calls may be late.
    private const int ShortestSilenceMs = 5000;
    private const int ReviewEveryMs = 1000;
    private const int SilentReviewsUntilGone = 600;

    private readonly Dictionary<string, (long SeenAtMs, int SilentReviews)> _stations = [];
    private long _latestMs;
    private long _reviewedLatestMs;
    private long _countedLatestMs;
    private long? _reviewedAtMs;

    public Presence Of(string station) => _stations.GetValueOrDefault(station).SilentReviews switch
    {
        0 => Presence.Present,
        < SilentReviewsUntilGone => Presence.Silent,
        _ => Presence.Gone,
    };

    /// <summary>Says whether the station has come back.</summary>
    public bool Note(string station, long nowMs)
    {
        bool isBack = Of(station) != Presence.Present;
        (_stations[station], _latestMs) = ((nowMs, 0), nowMs);
        return isBack;
    }

    public void Remove(string station) => _stations.Remove(station);

    /// <summary>Says whether any station's presence has changed.</summary>
    public bool Review(long nowMs, int staleAfterMs)
    {
        if (nowMs - _reviewedAtMs < ReviewEveryMs)
        {
            return false;
        }

        // It goes by the last review's news, which gives stations that connect together the time to do so.
        long oldestMs = _reviewedLatestMs - Math.Max(ShortestSilenceMs, staleAfterMs);
        bool isAnyPresent = _reviewedLatestMs != _countedLatestMs;
        (_reviewedAtMs, _countedLatestMs, _reviewedLatestMs) = (nowMs, _reviewedLatestMs, _latestMs);
        bool hasChanged = false;
        foreach (var (station, (seenAtMs, reviews)) in
            _stations.Where(each => each.Value.SeenAtMs < oldestMs).ToArray())
        {
            Presence before = Of(station);
            _stations[station] = (seenAtMs, Math.Min(SilentReviewsUntilGone, reviews + (isAnyPresent ? 1 : 0)));
            hasChanged |= Of(station) != before;
        }

        return hasChanged;
    }
}
