using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Spectrum;

/// <summary>The channels that each station holds, with the verdict of a checker that knows only the problem.</summary>
public sealed class ChannelPlanResult
{
    public ChannelPlanResult(ChannelProblem problem, ChannelSet[] held)
    {
        Held = held;
        Check = PlanChecker.Check(problem, held);
        Channels = problem.StationIds.Zip(held.Select(IReadOnlyList<int> (channels) => [.. channels])).ToDictionary();
    }

    /// <summary>By station, its channels in rising order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<int>> Channels { get; }

    /// <summary>No two stations in conflict share a channel, and each keeps to its available channels and the demand.</summary>
    public bool IsValid => Check.Feasible;

    /// <summary>The sum over all channels held.</summary>
    public double Reward => Check.Reward;

    /// <summary>How many stations want a channel, have one available, and hold none.</summary>
    public int StarvedStations => Check.Starved;

    public ChannelSet[] Held { get; }

    public PlanCheck Check { get; }

    /// <summary>How the stations' protocol went. Null for the solver.</summary>
    public ChannelPlan? Protocol { get; init; }

    /// <summary>Null unless a solver made the plan.</summary>
    public Proof? Proof { get; init; }
}
