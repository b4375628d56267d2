using IoTRan.Radio;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Shares channels out once, by running a method's stations in lockstep.</summary>
internal static class ChannelPlanner
{
    // Ladder stations spend two rounds on learning who their rivals are.
    private const int LadderOpeningRounds = 2;

    public static PlanningMethod UsualMethod(int? demand) => demand is null ? PlanningMethod.Negotiated : PlanningMethod.Ladder;

    /// <summary>By the usual method, polished, so that the demand and the rewards both count.</summary>
    public static ChannelPlan Plan(ChannelProblem problem, CancellationToken cancellation) =>
        Plan(problem, UsualMethod(problem.Demand), new PlanningOptions(Polish: true), cancellation);

    public static ChannelPlan Plan(
        ChannelProblem problem, PlanningMethod method, PlanningOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlanningOptions();
        Validate(problem, options);

        ChannelPlan Polished(ChannelPlan plan, bool byDefault = false) => options.Polish ?? byDefault
            ? plan with { Channels = PlanPolish.Improve(problem, plan.Channels, cancellation) }
            : plan;

        ChannelPlan FairlyPolished(ChannelPlan plan) => options.Polish ?? false
            ? plan with { Channels = new FairPolish(problem, plan.Channels, cancellation).Improve() }
            : plan;

        var fast = new FastPlanner(problem, cancellation);
        var priced = new PricedPlanner(problem, options.Iterations, cancellation);
        return method switch
        {
            PlanningMethod.Negotiated => Polished(priced.Negotiated(), byDefault: true),
            PlanningMethod.Ladder => FairlyPolished(Ladder(problem, options.Claims ?? false, cancellation)),
            PlanningMethod.Greedy => Polished(GreedyPlanner.ByPriority(problem, problem.Rewards, cancellation)),
            PlanningMethod.DegreeGreedy => Polished(GreedyPlanner.ByRewardPerRival(problem, cancellation)),
            PlanningMethod.Fast => Trimmed(problem, fast.Working(options.Iterations)),
            PlanningMethod.FastPrinted => Trimmed(problem, fast.Printed(options.Iterations)),
            PlanningMethod.Dual when options.Mend ?? false => Polished(priced.MendedDual()),
            PlanningMethod.Dual => priced.Dual(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }

    private static void Validate(ChannelProblem problem, PlanningOptions options)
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
        // A file's rewards have no unit, so the ladder is told only what is available, and the polish weighs them.
        float[][] available = Array.ConvertAll(problem.Rewards, row => Array.ConvertAll(row, reward => reward > 0 ? 1f : 0f));
        long stamps = 0;
        (ChannelSet[] channels, int rounds) = LockstepAllocation.Run(
            problem.Graph,
            available,
            problem.MostChannelsEach,
            station => new LadderAllocator(station, () => new Stamp(1, ++stamps), allowClaims),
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
