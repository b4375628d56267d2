using System.CommandLine;
using IoTRan.Access;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Cli.Plan.Access;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Score;

/// <summary>Judges a plan of random access. One that states its channels, and gives no device any, is random choice.</summary>
internal static class AccessScore
{
    public static Option<double?> Barring { get; } =
        NumberOption.Within("--plan-barring", "EPS", 1e-9, 1, "The plan's barring factor. Default: what it states, or 1.");

    public static Judgement Judge(ParseResult parsed, CancellationToken cancellation)
    {
        AccessInput input = PlanAccessCommand.Read(parsed, cancellation);
        var matcher = new IdMatcher("device", input.DeviceIds);
        (int?[] given, int? stated, double? barring) =
            parsed.ReadPlan(plan => new DevicePlans(plan, matcher, parsed.FirstNumber()).ReadAccess(), cancellation);
        int[] channelOf = Array.ConvertAll(given, channel => channel ?? AccessPlan.NoChannel);
        int? allowed = PlanAccessCommand.ChannelCount(parsed);
        var size = new PlanSize(parsed, "channel", channelOf, stated, allowed, AccessMethods.MostChannels);
        bool isRandom = stated > 0 && given.All(channel => channel is null);
        var theirs = new AccessPlan(isRandom ? [] : channelOf, size.Count, parsed.GetValue(Barring) ?? barring ?? 1);
        Violation[] violations = [.. theirs.Violations(device => matcher.Ids[device])];

        OurPlan Ours()
        {
            AccessPlanOptions options =
                PlanAccessCommand.MethodOptions(parsed) with { Channels = allowed ?? Math.Max(1, size.Count) };
            AccessPlanResult plan = PlanAccessCommand.Plan(parsed, input, options, cancellation);
            return new(options.MethodName, plan.IsValid, Measures(plan.Plan, input.Problem, plan.LowerBound));
        }

        var measured = new MethodPlan(isRandom ? null : channelOf, theirs.Channels, theirs.Barring);
        Measure[] measures = violations.Length == 0 ? Measures(measured, input.Problem) : [];
        return new(matcher, [.. size.Violations, .. violations], measures, Ours);
    }

    private static Measure[] Measures(MethodPlan plan, AccessProblem problem, double? leastWeight = null)
    {
        var score = PlanScore.Of(plan, problem);
        double? tested = problem.TestTrace is { } test ? PlanScore.Of(plan, test).Throughput : null;
        return
        [
            new("channels", "Channels", plan.Channels),
            new("barring", "Barring factor", plan.Barring),
            new("collision_weight", "Collision weight (W)", score.CollisionWeight, leastWeight),
            new("collision_rate_bound", "Per channel (F)", score.CollisionWeight / plan.Channels),
            new("worst_success_rate", "Worst device's success rate", score.WorstSuccessRate),
            new("collision_rate", "Collision rate", score.CollisionRate),
            new("throughput", "Successes per slot", score.Throughput),
            new("held_out.throughput", "Successes per slot, on --test", tested),
        ];
    }
}
