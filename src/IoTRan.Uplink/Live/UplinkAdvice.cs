namespace IoTRan.Uplink.Live;

public sealed record SubcarrierMove(string Aggregator, int From, int To);

/// <summary>How a plan that is held back differs from the one in force.</summary>
/// <param name="Nodes">Those that would be told something new: other orders, another count, or to stop.</param>
/// <param name="Subcarriers">The counts that would change.</param>
public sealed record UplinkAdvice(string[] Nodes, SubcarrierMove[] Subcarriers)
{
    public static UplinkAdvice None { get; } = new([], []);

    public static UplinkAdvice Of(UplinkOutcome? inForce, UplinkOutcome next)
    {
        (Dictionary<string, NodePlan> before, Dictionary<string, NodePlan> after) =
            (inForce?.NodesById() ?? [], next.NodesById());
        int CountIn(Dictionary<string, NodePlan> plan, string id) => plan.GetValueOrDefault(id)?.Subcarriers ?? 0;

        SubcarrierMove[] moves =
        [
            .. after.Keys.Union(before.Keys)
                .Select(id => new SubcarrierMove(id, CountIn(before, id), CountIn(after, id)))
                .Where(move => move.From != move.To),
        ];
        IEnumerable<string> nodes = next.NodesChangedSince(inForce)
            .Union(moves.Select(move => move.Aggregator))
            .Union(before.Keys.Except(after.Keys));
        return new UplinkAdvice([.. nodes], moves);
    }
}
