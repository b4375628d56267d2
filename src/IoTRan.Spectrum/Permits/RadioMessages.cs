using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>What one agent's radio may use, until a time on that agent's own clock.</summary>
public sealed record Decision(string AgentId, Stamp Stamp, ChannelSet Channels, long ValidUntilMs, string Reason)
{
    /// <summary>The expiry of a shared network's decisions.</summary>
    public const long Never = ChannelLease.Never;

    /// <summary>A restarted station's first word: the radio is to go on as it is, and say what it is using.</summary>
    public bool Keep { get; init; }

    /// <summary>When this withdraws a busy channel, the agent's clock in the report that made it busy.</summary>
    public long? BusyReportClockMs { get; init; }
}

/// <summary>The newest decision that a radio has seen, what it is using now, and for how much longer.</summary>
public sealed record Confirmation(Stamp Stamp, ChannelSet Channels, long RemainingMs);
