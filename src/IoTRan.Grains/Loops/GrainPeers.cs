using System.Collections.Concurrent;
using IoTRan.Access.Live;
using IoTRan.Control.Loops;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Grains.Loops;

internal sealed class GrainPeers(IGrainFactory grains, string network) : IPeers
{
    private IOwnersGrain Owners => field ??= grains.GetGrain<IOwnersGrain>(network);

    private ConcurrentDictionary<string, IAggregatorGrain> Aggregators => field ??= [];

    public Task<OwnerAnswer> ClaimDevicesAsync(OwnerReport report, long networkVersion) =>
        Owners.Report(report, networkVersion);

    /// <summary>A call that fails is a message lost.</summary>
    public async Task<Reply?> AskAggregatorAsync(string aggregator, Guid negotiation, UplinkRequest request)
    {
        try
        {
            return await Aggregators.GetOrAdd(aggregator, GrainOf).Answer(negotiation, request);
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException)
        {
            return null;
        }
    }

    public void DismissAggregator(string aggregator)
    {
        Aggregators.TryRemove(aggregator, out _);
        GrainOf(aggregator).Retire().Ignore();
    }

    private IAggregatorGrain GrainOf(string aggregator) => grains.GetGrain<IAggregatorGrain>($"{network}/{aggregator}");
}
