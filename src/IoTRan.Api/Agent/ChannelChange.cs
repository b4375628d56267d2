using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>What a station may use from now on. Every time is on the agent's clock.</summary>
public sealed record ChannelChange(
    string Station,
    Stamp Stamp,
    ChannelSet Channels,
    IReadOnlyList<double> CentresHz,
    string Reason,
    long ValidUntilMs,
    long? BusyReportClockMs,
    long ReceivedClockMs)
{
    /// <summary>Stamps are in order only within one store.</summary>
    public string StoreId { get; init; } = "";
}
