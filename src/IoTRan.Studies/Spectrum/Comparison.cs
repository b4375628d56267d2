using IoTRan.Exact;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;

namespace IoTRan.Studies.Spectrum;

/// <summary>One sensing scheme's result in one trial, with an allocation on top of it or without.</summary>
public sealed record Outcome(string Sensing, SensingScore Score, string? Allocation = null)
{
    public UplinkScore? Uplink { get; init; }

    public bool IsFeasible { get; init; }

    public bool RanOutOfTime { get; init; }
}

/// <summary>Runs every scheme on a trial.</summary>
public static class Comparison
{
    public static IEnumerable<Outcome> Sense(Trial trial, CancellationToken cancellation) =>
        Receiver.All.Select(receiver => new Outcome(receiver.Name, trial.Score(receiver.Judge(trial, cancellation))));

    public static IEnumerable<Outcome> Allocate(Trial trial, TimeSpan timeLimit, CancellationToken cancellation)
    {
        var graph = new NeighbourGraph(trial.Wideband.Positions, trial.Wideband.RadiusM);
        foreach (Receiver receiver in (Receiver[])[Receiver.DiffusionWideband, Receiver.DiffusionNarrowband])
        {
            DiffusionOutcome sensed = DiffusionReplay.Run(receiver.HeardIn(trial), cancellation);
            var problem = new ChannelProblem(graph, sensed.Rewards, Demand: null);
            foreach (string method in SolverPlanning.ChannelMethods)
            {
                ChannelPlanResult plan =
                    SolverPlanning.PlanChannels(problem, method, options: null, timeLimit, cancellation);
                yield return new Outcome(receiver.Name, trial.Score(sensed.Verdicts), method)
                {
                    Uplink = UplinkScore.Of(plan.Held, trial.Scene.Value),
                    IsFeasible = plan.IsValid,
                    RanOutOfTime = plan.Proof is { IsFinished: false },
                };
            }
        }

        yield return WithoutCooperation(trial, graph);
    }

    private static Outcome WithoutCooperation(Trial trial, NeighbourGraph graph)
    {
        ChannelSet[] held = EnergyDetectors.Narrowband(trial.Wideband).Free;
        double[] alike = [.. Enumerable.Repeat(1.0, trial.Wideband.Recording.Channels)];
        var anyChannel = new ChannelProblem(graph, [.. Enumerable.Repeat(alike, graph.Count)], Demand: null);
        SensingScore score = trial.Score(EnergyDetectors.Narrowband(trial.Wideband));
        return new Outcome(Receiver.AloneNarrowband.Name, score, "non-cooperative")
        {
            Uplink = UplinkScore.Of(held, trial.Scene.Value),
            IsFeasible = PlanChecker.Check(anyChannel, held).Feasible,
        };
    }
}
