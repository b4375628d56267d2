using System.CommandLine;
using IoTRan.Cli.Plan.Uplink;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Uplink;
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
            Dictionary<string, double> bounds = gap is null ? [] : new() { ["log_utility"] = plan.LogUtility + gap.Value };
            return new(Profile.NameOf(options.Method), IsValid: true, Measures(problem, plan), bounds);
        }

        return new(reader.Nodes, violations, violations.Length == 0 ? Measures(problem, SummingToOne(theirs)) : [], Ours);
    }

    // Otherwise shares that were rounded down would shorten the latencies.
    private static UplinkPlan SummingToOne(UplinkPlan plan)
    {
        static OrderShare[] Scaled(OrderShare[] mix)
        {
            double sum = mix.Sum(part => part.Share);
            return Array.ConvertAll(mix, part => part with { Share = part.Share / sum });
        }

        return plan with { Server = Scaled(plan.Server), Aggregators = Array.ConvertAll(plan.Aggregators, Scaled) };
    }

    private static Measure[] Measures(UplinkProblem problem, UplinkPlan plan)
    {
        (Objective objective, TrafficClass[] classes) = (problem.ToObjective(), problem.Traffic.Classes);
        double[] latenciesS = PlanChecker.LatenciesS(problem, plan);
        return
        [
            new("log_utility", "Log utility", objective.LogUtility(latenciesS)),
            .. objective.Active.Select(each =>
                new Measure($"latency_s.{classes[each].Name}", $"Mean latency of {classes[each].Name} (s)", latenciesS[each])),
        ];
    }
}
