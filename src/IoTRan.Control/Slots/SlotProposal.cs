using IoTRan.Slots.Model;
using IoTRan.Slots.Online;

namespace IoTRan.Control.Slots;

/// <summary>A checked schedule that waits for its version, its time, and storage.</summary>
/// <param name="Plan">With the version and the clock of the plan before it.</param>
/// <param name="Draft">What it came from.</param>
/// <param name="SlotUs">The length of a slot.</param>
/// <param name="IsNew">Some station has to do something different.</param>
internal sealed record SlotProposal(SlotPlan Plan, SlotDraft Draft, double SlotUs, bool IsNew)
{
    /// <exception cref="InvalidOperationException">The draft is not valid.</exception>
    public static SlotProposal Of(SlotPlan before, SlotDraft draft, SlotLoopSettings settings)
    {
        if (ScheduleChecker.Check(draft.Problem, draft.Schedule) is { Valid: false } check)
        {
            throw new InvalidOperationException(
                $"The checker refused a schedule in which {check.Failing} devices would fail.");
        }

        SlotPlan plan = before.With(draft);
        double slotUs = Math.Round(settings.Parameters.Packet.SlotSeconds * 1e6, 6);
        bool keepsPeriod = draft.Schedule.SlotCount == before.Clock.SlotCount && slotUs == before.Clock.SlotUs;
        bool isNew = !keepsPeriod || !plan.HasSameOrdersAs(before);
        return new SlotProposal(
            isNew ? plan with { Moved = plan.CountMovedSince(before) } : plan, draft, slotUs, isNew);
    }

    /// <summary>Versions and periods run on from the stored plan's, across a restart too.</summary>
    public SlotPlan From(long earliestUs, long leastVersion)
    {
        PeriodClock clock = Plan.Clock.Next(earliestUs, SlotUs, Draft.Schedule.SlotCount);
        return IsNew ? Plan with { Version = Math.Max(Plan.Version, leastVersion) + 1, Clock = clock } : Plan;
    }
}
