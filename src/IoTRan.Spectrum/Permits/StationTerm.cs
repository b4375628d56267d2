using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>One activation's right to speak for its station.</summary>
/// <param name="number">What it took from storage by compare-and-swap.</param>
/// <param name="askedAtMs">When it asked for the term.</param>
/// <param name="startedAtMs">When it got the term.</param>
/// <param name="permitMs">How long a permit lasts.</param>
public sealed class StationTerm(long number, long askedAtMs, long startedAtMs, int permitMs)
{
    /// <summary>How long a confirmation from storage lets an activation go on.</summary>
    public const int GraceMs = 3000;

    public const int RenewalsAlone = 4;

    /// <summary>What is left of a permit when a silo freezes is all the time there is to take over.</summary>
    public const int RenewalsInCluster = 6;

    private long _seq;

    public long Number => number;

    /// <summary>The last stamp that it has made.</summary>
    public Stamp Newest => new(number, _seq);

    public int PermitMs => permitMs;

    /// <summary>Safety does not rest on it, and neighbours need not agree.</summary>
    public int RenewalsPerPermit { get; init; } = RenewalsAlone;

    public int RenewEveryMs => permitMs / RenewalsPerPermit;

    /// <summary>
    /// The last moment at which this activation is known to have had no successor. A channel is freed by expiry only up to
    /// here: after it, a successor may have renewed the permit unseen.
    /// </summary>
    public long ConfirmedAtMs { get; private set; } = askedAtMs;

    /// <summary>Whether something that an earlier activation granted or decided may still stand.</summary>
    public bool FollowsClosely => ConfirmedAtMs < (number > 1 ? startedAtMs : StoreDoubtedAtMs) + permitMs + GraceMs;

    /// <summary>
    /// When storage was last found to be new, or perhaps to have gone back in time. What was granted before that stands
    /// for as long as after a crash, though no term or handover shows it.
    /// </summary>
    public long? StoreDoubtedAtMs { get; init; }

    /// <summary>Whether permits may stand that this activation knows nothing of.</summary>
    public bool IsRecovering => FollowsClosely && Handover is null;

    /// <summary>Null unless the term just before this one stopped in good order.</summary>
    public Handover? Handover
    {
        get => startedAtMs < StoreDoubtedAtMs + permitMs + GraceMs ? null : field;
        init => field = value?.Term == number - 1 ? value : null;
    }

    public bool IsConfirmed(long nowMs) => nowMs - ConfirmedAtMs < GraceMs;

    /// <summary>Storage, asked at that time, still held this term.</summary>
    public void Confirm(long askedAtMs) => ConfirmedAtMs = Math.Max(ConfirmedAtMs, askedAtMs);

    public Stamp NextStamp() => new(number, ++_seq);
}
