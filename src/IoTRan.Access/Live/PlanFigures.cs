using IoTRan.Access.Bounds;
using IoTRan.Access.Model;

namespace IoTRan.Access.Live;

/// <summary>What a station's estimate says of a table.</summary>
/// <param name="CollisionWeight">W.</param>
/// <param name="UniformCollisionWeight">W, were devices to choose at random.</param>
/// <param name="LowerBound">No plan has a lower W.</param>
/// <param name="Throughput">Successes per slot in the last epoch.</param>
public sealed record PlanFigures(double CollisionWeight, double UniformCollisionWeight, double LowerBound, double Throughput)
{
    public static PlanFigures Of(PreambleTable table, LoopState state)
    {
        ActivityEstimate estimate = state.Estimate.For(table, CancellationToken.None);
        double weight = estimate.Weights.Weight(Array.ConvertAll(estimate.Ids(), id => table.ChannelOf[id]));
        double bound = new LowerBounds(estimate.Weights).Quick(table.Channels);

        // A table that is held back lacks the devices heard since, and each of those draws a preamble at random.
        double total = Math.Max(state.Estimate.Weights.Total, estimate.Weights.Total);
        weight += (total - estimate.Weights.Total) / table.Channels;
        return new PlanFigures(weight, total / table.Channels, Math.Min(weight, bound), state.Throughput);
    }
}
