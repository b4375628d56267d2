using System.CommandLine;
using IoTRan.Access.Bounds;
using IoTRan.Access.Model;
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
        var roll = new RollCall("device", input.DeviceIds);
        (int?[] given, int? stated, double? barring) =
            parsed.ReadPlan(plan => new DevicePlans(plan, roll, parsed.FirstNumber()).ReadAccess(), cancellation);
        int[] channelOf = Array.ConvertAll(given, channel => channel ?? AccessPlan.NoChannel);
        int? allowed = PlanAccessCommand.ChannelCount(parsed);
        var size = new PlanSize(parsed, "channel", channelOf, stated, allowed, PlanAccessCommand.MostChannels);
        bool isRandom = stated > 0 && given.All(channel => channel is null);
        var theirs = new AccessPlan(isRandom ? [] : channelOf, size.Count, parsed.GetValue(Barring) ?? barring ?? 1);
        Violation[] violations = [.. theirs.Violations(device => roll.Ids[device])];

        OurPlan Ours()
        {
            int channels = allowed ?? Math.Max(1, size.Count);
            var methods = new AccessMethods(parsed, input.Problem, cancellation);
            methods.RefuseIfUnfit(channels);
            methods.ShowPlanning();
            MethodPlan plan = methods.Run(channels);
            bool isValid = !new AccessPlan(plan.ChannelOf ?? [], channels, plan.Barring).Violations(device => $"{device}").Any();
            parsed.ShowProgress("finding the bound");
            double bound = new LowerBounds(input.Problem.Weights, cancellation).Quick(channels);
            var result = new AccessResult(input, methods, plan, bound);
            return new(methods.Name, isValid, Measures(plan, input), new() { ["collision_weight"] = result.LowerBound });
        }

        var measured = new MethodPlan(isRandom ? null : channelOf, theirs.Channels, theirs.Barring);
        return new(roll, [.. size.Violations, .. violations], violations.Length == 0 ? Measures(measured, input) : [], Ours);
    }

    private static Measure[] Measures(MethodPlan plan, AccessInput input)
    {
        var score = PlanScore.Of(plan, input.Problem);
        double? tested = input.TestTrace is { } test ? PlanScore.Of(plan, test).Throughput : null;
        return
        [
            new("channels", "Channels", plan.Channels),
            new("barring", "Barring factor", plan.Barring),
            new("collision_weight", "Collision weight (W)", score.CollisionWeight),
            new("collision_rate_bound", "Per channel (F)", score.CollisionWeight / plan.Channels),
            new("worst_success_rate", "Worst device's success rate", score.WorstSuccessRate),
            new("collision_rate", "Collision rate", score.CollisionRate),
            new("throughput", "Successes per slot", score.Throughput),
            new("held_out.throughput", "Successes per slot, on --test", tested),
        ];
    }
}
