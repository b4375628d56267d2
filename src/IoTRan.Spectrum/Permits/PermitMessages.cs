using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>A holder's request to one arbiter.</summary>
/// <param name="Stamp">Orders the holder's requests.</param>
/// <param name="SentAtMs">On the holder's clock. The grant repeats it.</param>
/// <param name="Channels">All that the holder wants or still uses. Leaving a channel out gives it back.</param>
/// <param name="Renewing">Those for which it still has this arbiter's permit.</param>
/// <param name="InUse">Those that its radio may be using, which it will not give back to settle a contest.</param>
public sealed record PermitRequest(Stamp Stamp, long SentAtMs, ChannelSet Channels, ChannelSet Renewing, ChannelSet InUse)
{
    /// <summary>
    /// The holder knows all that radios still use from the term before, so this request speaks for that term too.
    /// </summary>
    public bool ReplacesLastTerm { get; init; }
}

/// <summary>An arbiter's answer to one request.</summary>
/// <param name="Request">The request's stamp.</param>
/// <param name="SentAtMs">The request's time.</param>
/// <param name="Channels">The permits granted.</param>
/// <param name="Outranked">
/// Denied channels whose holder has priority, so that the asker should give back its other permits.
/// </param>
/// <param name="RenewalOnly">The arbiter has restarted, and took the holder's word for what it had.</param>
public sealed record PermitGrant(Stamp Request, long SentAtMs, ChannelSet Channels, ChannelSet Outranked, bool RenewalOnly);
