namespace IoTRan.Uplink.Protocol;

/// <summary>The deterministic runner: the same aggregators that grains drive, in the caller's own thread.</summary>
public sealed class LocalCourier
{
    private readonly Dictionary<string, AggregatorNode> _nodes = [];

    public AggregatorNode NodeOf(string id) => _nodes.TryGetValue(id, out AggregatorNode? node) ? node : _nodes[id] = new();

    public void Restart(string id) => _nodes.Remove(id);

    public Task<Reply?> SendAsync(string id, Guid negotiation, UplinkRequest request) =>
        Task.FromResult<Reply?>(NodeOf(id).Answer(negotiation, request));
}
