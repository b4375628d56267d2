using IoTRan.Access.Live;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Loops;

/// <summary>What a network's loops talk to: grains when live, and plain objects in a study.</summary>
public interface IPeers
{
    /// <summary>Tells which event-driven devices a station hears, and learns which it owns.</summary>
    Task<OwnerAnswer> ClaimDevicesAsync(OwnerReport report, long networkVersion);

    /// <inheritdoc cref="Courier"/>
    Task<Reply?> AskAggregatorAsync(string aggregator, Guid negotiation, UplinkRequest request);

    /// <summary>The aggregator has been removed. This does not wait.</summary>
    void DismissAggregator(string aggregator);
}
