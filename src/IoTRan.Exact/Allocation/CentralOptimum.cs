using IoTRan.Exact.Solving;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Exact.Allocation;

/// <summary>Each station's channels, and what is proven about their total reward.</summary>
public sealed record ProvenChannels(ChannelSet[] Channels, Proof Proof);

/// <summary>The allocation that a planner who sees the whole network would choose.</summary>
public static class CentralOptimum
{
    // Time that easy parts leave over goes to the hard ones in a second pass.
    private const int Passes = 2;

    private static readonly TimeSpan LeastUsefulTime = TimeSpan.FromSeconds(1);

    /// <summary>Always gives a feasible plan: the best one known when the time is up.</summary>
    public static ProvenChannels Solve(ChannelProblem problem, TimeSpan timeLimit, CancellationToken cancellation = default)
    {
        var deadline = new Deadline(timeLimit);
        Subproblem[] parts = Subproblem.Split(problem);
        ChannelSet[] start = FindStart(problem, timeLimit / 2, cancellation);
        foreach (Subproblem part in parts)
        {
            part.StartFrom(start);
        }

        for (int pass = 0; pass < Passes; pass++)
        {
            Subproblem[] open = Array.FindAll(parts, part => !part.IsFinished);
            for (int done = 0; done < open.Length && !deadline.HasPassed; done++)
            {
                open[done].Improve(ShareOf(deadline, open.Length - done), cancellation);
            }
        }

        ILookup<int, int> held = parts.SelectMany(part => part.Held).ToLookup(block => block.Station, block => block.Channel);
        ChannelSet[] channels = [.. Enumerable.Range(0, problem.Graph.Count).Select(station => ChannelSet.Of(held[station]))];
        bool isFinished = parts.All(part => part.IsFinished);
        return new ProvenChannels(channels, new Proof(parts.Sum(part => part.Reward), parts.Sum(part => part.Bound), isFinished));
    }

    /// <summary>The optimum if stations could hold fractions of a channel. Null when it was not found in time.</summary>
    public static double? RelaxedBound(ChannelProblem problem, TimeSpan timeLimit, CancellationToken cancellation = default)
    {
        var deadline = new Deadline(timeLimit);
        double? bound = 0;
        foreach (Subproblem part in Subproblem.Split(problem).TakeWhile(_ => bound is not null))
        {
            bound += deadline.HasPassed ? null : part.RelaxedBound(deadline, cancellation);
        }

        return bound;
    }

    /// <summary>
    /// A search that runs out of time should be no worse than negotiation, unless that is slow or refuses.
    /// </summary>
    private static ChannelSet[] FindStart(ChannelProblem problem, TimeSpan timeLimit, CancellationToken cancellation)
    {
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(timeLimit);
        try
        {
            return ChannelPlanner.Plan(problem, ChannelMethod.Negotiated, options: null, limited.Token).Channels;
        }
        catch (Exception failure) when (failure is OperationCanceledException or BadInputException)
        {
            return ChannelPlanner.Plan(problem, ChannelMethod.DegreeGreedy, options: null, cancellation).Channels;
        }
    }

    private static Deadline ShareOf(Deadline whole, int parts)
    {
        TimeSpan left = whole.Left;
        return new Deadline(TimeSpan.FromTicks(Math.Min(left.Ticks, Math.Max(left.Ticks / parts, LeastUsefulTime.Ticks))));
    }
}
