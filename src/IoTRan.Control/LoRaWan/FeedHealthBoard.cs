using IoTRan.Api.V1;

namespace IoTRan.Control.LoRaWan;

/// <summary>The latest health from each of a network's feeds.</summary>
public sealed class FeedHealthBoard
{
    public const int MostFeeds = 16;

    /// <summary>How long the last report of a feed that has stopped is shown.</summary>
    public static readonly TimeSpan Kept = TimeSpan.FromHours(24);

    // A running feed repeats its report more often than this.
    private const long SilentAfterMs = 60_000;

    private readonly OrderedDictionary<string, Entry> _byAgent = [];

    public void Take(string agent, FeedHealth feed, long nowMs)
    {
        long sinceMs = _byAgent.GetValueOrDefault(agent)?.SinceMs ?? nowMs;
        _byAgent[agent] = new Entry(feed, sinceMs, nowMs);

        // One that stopped before this one began has been replaced by it, and would count the same devices twice.
        bool IsReplaced(Entry other) =>
            other.AtMs <= sinceMs && (other.Feed.Ended || nowMs - other.AtMs > SilentAfterMs);
        foreach (string other in _byAgent.Keys.Where(other => other != agent && IsReplaced(_byAgent[other])).ToArray())
        {
            _byAgent.Remove(other);
        }

        if (_byAgent.Count > MostFeeds)
        {
            _byAgent.Remove(_byAgent.MinBy(each => each.Value.AtMs).Key);
        }
    }

    public GetLorawanHealthResponse Read(long nowMs) => new()
    {
        Feeds =
        {
            from entry in _byAgent.Values
            let ageMs = (ulong)(nowMs - entry.AtMs)
            where ageMs < Kept.TotalMilliseconds
            let feed = entry.Feed
            select new FeedHealth { Input = feed.Input, Ended = feed.Ended, Health = feed.Health, AgeMs = ageMs },
        },
    };

    private sealed record Entry(FeedHealth Feed, long SinceMs, long AtMs);
}
