using IoTRan.Radio;

namespace IoTRan.Grains.Storage;

/// <summary>How far a store can be trusted to know all that radios have been told.</summary>
public sealed record StoreHistory
{
    /// <summary>On the system's monotonic clock.</summary>
    public long OpenedAtMs { get; } = TimeProvider.System.MonotonicMs;

    /// <summary>When it was last found that writes may be missing, on that clock too. Null if never.</summary>
    public long? DoubtedAtMs { get; init; }

    /// <summary>The same on the store's clock, or 0.</summary>
    public long DoubtedAtUnixMs { get; init; }

    /// <summary>The last time that operators had to be told so.</summary>
    public StoreNotice? Notice { get; init; }

    /// <summary>Above the version of any plan that a part of the history which is lost can have sent.</summary>
    public long LeastPlanVersion => Notice?.AtUnixMs ?? 0;

    /// <summary>From what a store keeps, with all times on the store's own clock.</summary>
    public static StoreHistory Of(long nowUnixMs, long? doubtedAtUnixMs, StoreNotice? notice) => new()
    {
        DoubtedAtMs = doubtedAtUnixMs is { } atMs
            ? TimeProvider.System.MonotonicMs - Math.Max(0, nowUnixMs - atMs)
            : null,
        DoubtedAtUnixMs = doubtedAtUnixMs ?? 0,
        Notice = notice,
    };
}

/// <summary>That the store is new or has gone back in time, in a sentence for operators.</summary>
public sealed record StoreNotice(long AtUnixMs, string What)
{
    private const long ShownForMs = 24 * 3_600_000;

    public bool IsRecent => TimeProvider.System.UnixMs - AtUnixMs < ShownForMs;

    public override string ToString() => $"{DateTimeOffset.FromUnixTimeMilliseconds(AtUnixMs):u} {What}";
}
