using IoTRan.Access.Model;

namespace IoTRan.Access.Planning;

/// <summary>Finds how many channels keep F, the collision weight per channel, at or below a target.</summary>
public static class FewestChannels
{
    /// <summary>What random choice needs, as its F is total / L^2. A plan that no single move improves needs no more.</summary>
    public static double ForUniformChoice(PairWeights weights, double target) =>
        weights.Total <= target ? 1 : Math.Ceiling(Math.Sqrt(weights.Total / target));

    /// <summary>
    /// The fewest channels found, up to <paramref name="mostChannels"/>, and their plan. Null if that many are not enough.
    /// </summary>
    /// <param name="weights">The problem.</param>
    /// <param name="target">The highest F allowed.</param>
    /// <param name="mostChannels">No more are tried.</param>
    /// <param name="planFor">Plans for a number of channels.</param>
    public static AccessPlan? Search(PairWeights weights, double target, int mostChannels, Func<int, int[]> planFor)
    {
        AccessPlan? Attempt(int channels) =>
            planFor(channels) is var plan && weights.Weight(plan) <= target * channels ? new AccessPlan(plan, channels) : null;

        // A baseline can do worse than random choice, and then needs more.
        (int tooFew, int enough) = (0, (int)Math.Min(mostChannels, ForUniformChoice(weights, target)));
        AccessPlan? best;
        while ((best = Attempt(enough)) is null && enough < mostChannels)
        {
            (tooFew, enough) = (enough, Math.Min(mostChannels, 2 * enough));
        }

        while (best is not null && best.Channels - tooFew > 1)
        {
            int middle = (tooFew + best.Channels) / 2;
            (tooFew, best) = Attempt(middle) is { } plan ? (tooFew, plan) : (middle, best);
        }

        return best;
    }

    /// <summary>No plan meets the target with fewer channels than this.</summary>
    /// <param name="found">A number of channels that does meet it.</param>
    /// <param name="target">The highest F allowed.</param>
    /// <param name="boundFor">A lower bound on W for a number of channels.</param>
    public static int ProvenLeast(int found, double target, Func<int, double> boundFor)
    {
        // Ruling out one number rules out all below it.
        (int ruledOut, int open) = (0, found);
        while (open - ruledOut > 1)
        {
            int middle = (ruledOut + open) / 2;
            (ruledOut, open) = boundFor(middle) > target * middle ? (middle, open) : (ruledOut, middle);
        }

        return ruledOut + 1;
    }
}
