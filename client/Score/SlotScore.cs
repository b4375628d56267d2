using System.CommandLine;
using IoTRan.Cli.Plan.Slots;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Slots.Model;

namespace IoTRan.Cli.Score;

/// <summary>Judges a schedule.</summary>
internal static class SlotScore
{
    public static Judgement Judge(ParseResult parsed, CancellationToken cancellation)
    {
        SlotInput input = PlanSlotsCommand.Read(parsed, cancellation);
        SlotProblem problem = input.Problem;
        var matcher =
            new IdMatcher("device", [.. problem.DeviceIds, .. problem.OutOfReach.Select(device => device.Id)]);
        (ScheduledDevice[] lines, int? stated) =
            parsed.ReadPlan(plan => new DevicePlans(plan, matcher, parsed.FirstNumber()).ReadSlots(), cancellation);
        DevicePlans.CheckRadios(problem, lines, matcher);

        int[] slots = [.. lines.Take(problem.DeviceCount).Select(line => line.Slot ?? SlotSchedule.Unplaced)];
        var period =
            new PlanSize(parsed, "slot", slots, stated, PlanSlotsCommand.SlotCount(parsed), SlotPlanOptions.MostSlots);
        var schedule = new SlotSchedule(period.Count, slots);
        int[] sending = Array.ConvertAll(slots, slot => slot >= 0 && slot < period.Count ? slot : SlotSchedule.Unplaced);
        ErrorScore errors = ErrorScorer.Score(problem, schedule with { Slots = sending }, input.Deployment, cancellation);

        OurPlan Ours()
        {
            SlotPlanResult plan = PlanSlotsCommand.Plan(parsed, input, cancellation);
            string method = PlanSlotsCommand.MethodOf(parsed).ToName();
            return new(method, plan.IsValid, Measures(plan.SlotCount, plan.Score, plan.LowerBound));
        }

        return new(
            matcher,
            period.Violations.Concat(ScheduleChecker.Violations(problem, schedule)),
            Measures(period.Count, errors),
            Ours);
    }

    private static Measure[] Measures(int slots, ErrorScore score, int? leastSlots = null) =>
    [
        new("slots", "Slots", slots, leastSlots),
        new("mean_error", "Mean packet error", score.Errors.Length > 0 ? score.MeanError : null),
        new("share_above_target", "Share above the target error", score.Errors.Length > 0 ? score.ShareAboveTarget : null),
    ];
}
