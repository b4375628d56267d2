using IoTRan.Radio;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Shares channels out once, by running a method's stations in lockstep.</summary>
public static class ChannelPlanner
{
    // Ladder stations spend two rounds on learning who their rivals are.
    private const int LadderOpeningRounds = 2;

    // A ladder station hears each neighbour's neighbours in every round.
    private const long MostRelayedStatuses = 50_000_000;

    // Equal bids go to the lower number, so in a row of numbered stations each would wait for the one before it.
    private const int MostNumberedInOrder = 2000;

    public static ChannelPlan Plan(
        ChannelProblem problem,
        ChannelMethod method,
        ChannelPlanOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new ChannelPlanOptions();
        Validate(problem, options);

        ChannelPlan Polished(ChannelPlan plan, bool byDefault = false) => options.Polish ?? byDefault
            ? plan with { Channels = PlanPolish.Improve(problem, plan.Channels, cancellation) }
            : plan;

        ChannelPlan FairlyPolished(ChannelPlan plan) => options.Polish ?? true
            ? plan with { Channels = new FairPolish(problem, plan.Channels, cancellation).Improve() }
            : plan;

        var fast = new FastPlanner(problem, cancellation);
        var priced = new PricedPlanner(problem, options.Iterations, cancellation);
        return method switch
        {
            ChannelMethod.Negotiated => Polished(priced.Negotiated(), byDefault: true),
            ChannelMethod.Ladder => FairlyPolished(Ladder(problem, options.Claims, cancellation)),
            ChannelMethod.Greedy => Polished(GreedyPlanner.ByPriority(problem, problem.Rewards, cancellation)),
            ChannelMethod.DegreeGreedy => Polished(GreedyPlanner.ByRewardPerRival(problem, cancellation)),
            ChannelMethod.Fast => Trimmed(problem, fast.Working(options.Iterations)),
            ChannelMethod.FastPrinted => Trimmed(problem, fast.Printed(options.Iterations)),
            ChannelMethod.Dual when options.Mend => Polished(priced.MendedDual()),
            ChannelMethod.Dual => priced.Dual(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }

    private static void Validate(ChannelProblem problem, ChannelPlanOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(problem.Demand ?? 0, nameof(problem.Demand));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Iterations ?? 1, 1, nameof(options.Iterations));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Iterations ?? 1, int.MaxValue / 4, nameof(options.Iterations));
        bool IsWhole(double[] row) => row.Length == problem.ChannelCount && row.All(reward => reward < double.PositiveInfinity);
        if (problem.Rewards.Length != problem.Graph.Count || !problem.Rewards.All(IsWhole))
        {
            throw new ArgumentException("Every station needs a finite reward for every channel.", nameof(problem));
        }
    }

    private static ChannelPlan Ladder(ChannelProblem problem, bool allowClaims, CancellationToken cancellation)
    {
        long relayed = problem.Graph.Degrees.Sum(neighbours => (long)neighbours * neighbours);
        BadInputException.ThrowIf(
            relayed > MostRelayedStatuses,
            "The method ladder takes the squares of the stations' numbers of neighbours up to a sum of "
            + $"{MostRelayedStatuses}, and here it is {relayed}. Give a smaller radius, or use the method greedy.");

        int[] numbers = [.. Enumerable.Range(0, problem.Graph.Count)];
        if (numbers.Length > MostNumberedInOrder)
        {
            Seeds.Stream(seed: 0).Shuffle(numbers);
        }

        // A file's rewards have no unit, so the ladder is told only what is available, and the polish weighs them.
        float[][] available = Array.ConvertAll(problem.Rewards, row => Array.ConvertAll(row, reward => reward > 0 ? 1f : 0f));
        long stamps = 0;
        (ChannelSet[] channels, int rounds) = LockstepAllocation.Run(
            problem.Graph,
            available,
            problem.MostChannelsEach,
            station => new LadderAllocator(numbers[station], () => new Stamp(1, ++stamps), allowClaims),
            cancellation);

        int phases = (rounds + GreedyPlanner.RoundsPerPhase - 1) / GreedyPlanner.RoundsPerPhase;
        return new ChannelPlan(channels, phases, LadderOpeningRounds + rounds);
    }

    /// <summary>For the methods that know nothing of demand: each station keeps its best channels.</summary>
    private static ChannelPlan Trimmed(ChannelProblem problem, ChannelPlan plan)
    {
        ChannelSet Best(ChannelSet held, int station) =>
            ChannelSet.Of(held.OrderByDescending(channel => problem.Rewards[station][channel]).Take(problem.MostChannelsEach));

        return plan with { Channels = [.. plan.Channels.Select(Best)] };
    }
}
