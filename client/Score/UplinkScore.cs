using System.CommandLine;
using IoTRan.Cli.Plan.Uplink;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;

namespace IoTRan.Cli.Score;

/// <summary>Judges an uplink's plan, by the same formulas that ours is made with.</summary>
internal static class UplinkScore
{
    // Shares may have been rounded to three decimals.
    private const double ShareTolerance = 0.005;

    public static Judgement Judge(ParseResult parsed, CancellationToken cancellation)
    {
        (UplinkProblem problem, UplinkOptions options) = PlanUplinkCommand.Read(parsed, cancellation);
        var reader = new UplinkPlanReader(problem);
        UplinkPlan theirs = parsed.ReadPlan(reader.Read, cancellation);
        Violation[] violations = [.. PlanChecker.Violations(problem, theirs, ShareTolerance)];

        OurPlan Ours()
        {
            UplinkPlan plan = PlanUplinkCommand.Plan(parsed, problem, options, cancellation);
            double? gap = problem.SpareSubcarriers() > 0 ? plan.SubcarrierGap : plan.Gap;
            return new(options.Method.ToName(), IsValid: true, Measures(problem, plan, plan.LogUtility + gap));
        }

        return new(reader.Nodes, violations, violations.Length == 0 ? Measures(problem, SummingToOne(theirs)) : [], Ours);
    }

    // Otherwise shares that were rounded down would shorten the latencies.
    private static UplinkPlan SummingToOne(UplinkPlan plan) => plan with
    {
        Server = Mixes.Normalised(plan.Server),
        Aggregators = Array.ConvertAll(plan.Aggregators, Mixes.Normalised),
    };

    private static Measure[] Measures(UplinkProblem problem, UplinkPlan plan, double? mostUtility = null)
    {
        (Objective objective, TrafficClass[] classes) = (problem.ToObjective(), problem.Traffic.Classes);
        double[] latenciesS = PlanChecker.LatenciesS(problem, plan);
        return
        [
            new("log_utility", "Log utility", objective.LogUtility(latenciesS), mostUtility),
            .. objective.Active.Select(each =>
                new Measure($"latency_s.{classes[each].Name}", $"Mean latency of {classes[each].Name} (s)", latenciesS[each])),
        ];
    }
}
