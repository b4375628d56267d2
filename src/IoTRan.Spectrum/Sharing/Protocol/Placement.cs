using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>The channels that a station is on, or has been told to be on.</summary>
/// <param name="Channels">Until it is placed, only a proposal.</param>
/// <param name="Reason">Why they last changed.</param>
public sealed record Placement(ChannelSet Channels, string Reason)
{
    // Thread announces a change minutes ahead.
    private const int FollowsWithinMs = 300_000;

    /// <summary>Its radio has said where it is, or has been told. From then on, a change is a move.</summary>
    public bool IsPlaced { get; init; }

    public long? MovedAtMs { get; init; }

    /// <summary>Channels that it was told to leave, and on which its radio may still be.</summary>
    public ChannelSet Leaving { get; init; } = ChannelSet.Empty;

    /// <summary>Its radio has been told these channels, or is to be, and has not confirmed them.</summary>
    public bool IsUnconfirmed { get; init; }

    /// <summary>Earlier channels that its radio has not confirmed leaving, or has since said it is still on.</summary>
    public ChannelSet Unvacated { get; init; } = ChannelSet.Empty;

    public Placement MovedTo(ChannelSet channels, string reason, long nowMs)
    {
        ChannelSet left = IsPlaced ? Channels.Except(channels) : ChannelSet.Empty;
        return this with
        {
            Channels = channels,
            Reason = reason,
            MovedAtMs = left.IsEmpty ? MovedAtMs : nowMs,
            Leaving = Leaving.Union(left).Except(channels),
            IsUnconfirmed = IsPlaced,
            Unvacated = Unvacated.Union(left).Except(channels),
        };
    }

    /// <summary>The radio has the last word on where it is, once it has had the time to follow an order.</summary>
    public Placement Reported(ChannelSet channels, MoveRules rules, long nowMs)
    {
        if (!IsPlaced)
        {
            return new Placement(channels, "kept where the radio is") { IsPlaced = true };
        }

        if (rules.NeedsApproval && !channels.Equals(Channels))
        {
            return new Placement(channels, "moved, as its adapter reports") { IsPlaced = true, MovedAtMs = nowMs };
        }

        if (channels.Equals(Channels))
        {
            return this with { Leaving = ChannelSet.Empty, IsUnconfirmed = false, Unvacated = ChannelSet.Empty };
        }

        bool mayYetFollow = channels.IsSubsetOf(Channels.Union(Leaving))
            && (Leaving.IsEmpty || nowMs - MovedAtMs < rules.OutageMs + FollowsWithinMs);
        string reason = channels.Overlaps(Leaving)
            ? "the radio did not follow the last move"
            : "the radio changed channel by itself";
        return mayYetFollow
            ? this with { Unvacated = Unvacated.Union(channels.Except(Channels)) }
            : new Placement(channels, reason) { IsPlaced = true, MovedAtMs = nowMs };
    }

    public long StayLeftMs(MoveRules rules, long nowMs) => Math.Max(0, MovedAtMs + rules.MinStayMs - nowMs ?? 0);
}
