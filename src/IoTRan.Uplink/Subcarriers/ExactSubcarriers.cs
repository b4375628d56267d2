using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Prices;
using IoTRan.Uplink.Protocol;
using MathNet.Numerics;

namespace IoTRan.Uplink.Subcarriers;

/// <summary>
/// The integer optimum. It goes through every way to hand the spares out, and plans those that no bound rules out.
/// </summary>
internal static class ExactSubcarriers
{
    private const double MostWays = 200_000;
    private const double Tolerance = 1e-9;

    public static void RequireWithinLimit(UplinkProblem problem)
    {
        (int bidders, int spare) = (problem.Bidders().Length, problem.SpareSubcarriers());
        if (bidders > 0 && SpecialFunctions.BinomialLn(spare + bidders - 1, spare) > Math.Log(MostWays))
        {
            throw new BadInputException(
                $"There are more than {MostWays} ways to share {spare} spare subcarriers among {bidders} aggregators, "
                + "which is too many to list. Give --subcarriers price.");
        }
    }

    public static async Task<UplinkPlan> RunAsync(AggregatorGroup group)
    {
        var protocol = new PriceProtocol(group);
        UplinkPlan best = await PricedSubcarriers.RunAsync(group);
        var costs = new SubcarrierCosts(group, best);
        double bound = best.LogUtility + best.Gap;
        foreach (int[] counts in Ways(group.Problem))
        {
            if (await costs.BoundAtAsync(counts) > best.LogUtility + Tolerance)
            {
                UplinkPlan trial = await protocol.RunAsync(counts);
                best = trial.LogUtility > best.LogUtility + Tolerance ? trial : best;
                bound = Math.Max(bound, trial.LogUtility + trial.Gap);
            }
        }

        return best with { SubcarrierGap = Math.Max(best.Gap, bound - best.LogUtility) };
    }

    public static IEnumerable<int[]> Ways(UplinkProblem problem)
    {
        (int[] bidders, int[] least) = (problem.Bidders(), problem.LeastCounts());

        // The bidder that each spare goes to, in rising order, counted up like the digits of a number.
        var takers = new int[problem.SpareSubcarriers()];
        while (true)
        {
            int[] counts = [.. least];
            Array.ForEach(takers, taker => counts[bidders[taker]]++);
            yield return counts;

            int digit = Array.FindLastIndex(takers, taker => taker < bidders.Length - 1);
            if (digit < 0)
            {
                yield break;
            }

            takers.AsSpan(digit).Fill(takers[digit] + 1);
        }
    }
}
