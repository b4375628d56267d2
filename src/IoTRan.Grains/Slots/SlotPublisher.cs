using IoTRan.Control.Slots;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;

namespace IoTRan.Grains.Slots;

/// <summary>
/// Turns a draft into the next plan: checks it, gives it a version and a time, and stores it. No station hears of a schedule
/// before it is durable, so versions and periods run on across a restart. Call it off the grain's thread, one call at a time.
/// </summary>
internal sealed class SlotPublisher(SolePlanShelf<SlotPlan> shelf, StoreHistory history)
{
    private const long MicrosecondsPerMs = 1000;

    private long _leastVersion;
    private long _writeUs;

    /// <summary>Where versions may have been lost, they go on from the time, which is above them all.</summary>
    public async Task<SlotPlan> ReadAsync()
    {
        SlotPlan? stored = await shelf.ReadAsync();
        _leastVersion = shelf.WasDamaged ? UnixTime.NowMs : history.LeastPlanVersion;
        return stored is null ? SlotPlan.None : stored with { Version = Math.Max(stored.Version, _leastVersion) };
    }

    /// <exception cref="InvalidOperationException">The draft is not valid.</exception>
    /// <exception cref="IOException">It could not be stored.</exception>
    public async Task<SlotPlan> PublishAsync(SlotPlan before, SlotDraft draft, SlotLoopSettings settings)
    {
        if (ScheduleChecker.Check(draft.Problem, draft.Schedule) is { Valid: false } check)
        {
            throw new InvalidOperationException($"The checker refused a schedule in which {check.Failing} devices would fail.");
        }

        SlotPlan plan = before.With(draft);
        double slotUs = Math.Round(settings.Parameters.Packet.SlotSeconds * 1e6, 6);
        bool keepsPeriod = draft.Schedule.SlotCount == before.Clock.SlotCount && slotUs == before.Clock.SlotUs;
        if (!keepsPeriod || !plan.HasSameOrdersAs(before))
        {
            int moved = plan.CountMovedSince(before);
            long earliestUs = UnixTime.NowUs + _writeUs + (settings.LeadMs * MicrosecondsPerMs);
            PeriodClock clock = before.Clock.Next(earliestUs, slotUs, draft.Schedule.SlotCount);
            plan = plan with { Version = Math.Max(before.Version, _leastVersion) + 1, Clock = clock, Moved = moved };
        }

        long startUs = UnixTime.NowUs;
        await shelf.WriteAsync(plan);

        // The lead is meant for the way to the devices, so the next write is allowed for on top, erring on the slow side.
        _writeUs = Math.Max(UnixTime.NowUs - startUs, _writeUs * 3 / 4);
        return plan;
    }
}
