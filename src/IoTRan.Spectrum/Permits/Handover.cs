using IoTRan.Radio;

namespace IoTRan.Spectrum.Permits;

/// <summary>Permits that an arbiter has given to one term of one holder, with the time that they had left.</summary>
public sealed record HandedPermits(int Holder, long Term, ChannelSet Channels, ChannelSet InUse, long RemainingMs);

/// <summary>Who may still be obeying an activation's decisions.</summary>
/// <param name="AgentId">The one agent that may, or null if none does.</param>
public sealed record Listener(string? AgentId);

/// <summary>
/// What an activation that has stopped for good leaves for the very next term, which then need not wait for old permits to
/// expire. Times are what was left at the stop. The successor counts them from its own start, which errs on the late side.
/// </summary>
/// <param name="Number">The station's, since a removed station's id can come back as another station.</param>
/// <param name="Term">Of the activation that stopped.</param>
/// <param name="Permits">Its arbiter's table.</param>
/// <param name="Newest">The newest request that it has seen of each holder.</param>
/// <param name="Listener">Null if there are several, or it does not know them all.</param>
public sealed record Handover(int Number, long Term, HandedPermits[] Permits, Dictionary<int, Stamp> Newest, Listener? Listener)
{
    public const int Format = 1;
}
