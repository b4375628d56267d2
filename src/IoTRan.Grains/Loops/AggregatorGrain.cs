using IoTRan.Uplink.Model;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Grains.Loops;

/// <summary>One aggregator, keyed "network/id". It answers the server from its own queue.</summary>
internal interface IAggregatorGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:01")]
    Task<Reply> Answer(Guid negotiation, UplinkRequest request);

    /// <summary>Ends the activation, as the aggregator has been removed.</summary>
    Task Retire();

    /// <summary>What the Orleans dashboard shows under Grain Details.</summary>
    Task<Aggregator?> GetState();
}

[GrainType("aggregator")]
internal sealed class AggregatorGrain : Grain, IAggregatorGrain
{
    private readonly AggregatorNode _node = new();

    public Task<Reply> Answer(Guid negotiation, UplinkRequest request) =>
        Task.FromResult(_node.Answer(negotiation, request));

    public Task Retire()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public Task<Aggregator?> GetState() => Task.FromResult(_node.Rates);
}
