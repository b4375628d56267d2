using System.Numerics.Tensors;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Uplink.Paper;

/// <summary>
/// The server's side of the paper's protocol: each node finds its own best fractions, given what the others add.
/// </summary>
internal static class FractionProtocol
{
    private const double Tolerance = 1e-9;

    /// <param name="group">The aggregators.</param>
    /// <param name="subcarriers">Each one's.</param>
    /// <param name="mostIterations">It ends sooner once the utility stands still.</param>
    /// <param name="isUndamped">
    /// As printed, all aggregators move at once, so all correct the same error and can oscillate. Otherwise they take turns.
    /// </param>
    public static async Task<UplinkPlan> RunAsync(AggregatorGroup group, int[] subcarriers, int mostIterations, bool isUndamped)
    {
        Objective objective = group.Objective;
        QueueNode server = group.Problem.ServerNode();
        Reply[] replies = await group.AskAllAsync(index => new ShareEqually(subcarriers[index], objective.TotalsPerS));
        double[] latenciesS = Sum(group.AddedLatenciesS(replies), EqualShares.LatenciesS(server, objective));
        List<double> utilities = [objective.LogUtility(latenciesS)];
        OrderShare[] serverMix;
        Optimise RequestFor(int index) =>
            new(subcarriers[index], objective.TotalsPerS, Sum(latenciesS, group.AddedLatenciesS(replies[index]), sign: -1));
        do
        {
            replies = isUndamped ? await group.AskAllAsync(RequestFor) : replies;
            for (int index = 0; !isUndamped && index < replies.Length; index++)
            {
                Optimise request = RequestFor(index);
                replies[index] = await group.AskAsync(index, request);
                latenciesS = Sum(request.ElsewhereS, group.AddedLatenciesS(replies[index]));
            }

            double[] atAggregatorsS = group.AddedLatenciesS(replies);
            serverMix = new IterativeOptimisation(server, objective, atAggregatorsS).Run();
            latenciesS = Sum(atAggregatorsS, server.LatenciesS(serverMix));
            utilities.Add(objective.LogUtility(latenciesS));
        }
        while (utilities.Count <= mostIterations && Math.Abs(utilities[^1] - utilities[^2]) >= Tolerance);

        return new UplinkPlan(
            serverMix,
            Array.ConvertAll(replies, reply => reply.Fractions!),
            subcarriers,
            latenciesS,
            utilities[^1],
            await new PriceProtocol(group).GapOfAsync(latenciesS, subcarriers),
            [.. utilities.Skip(1)]);
    }

    private static double[] Sum(double[] first, double[] second, int sign = 1)
    {
        var sum = new double[first.Length];
        TensorPrimitives.MultiplyAdd(second, (double)sign, first, sum);
        return sum;
    }
}
