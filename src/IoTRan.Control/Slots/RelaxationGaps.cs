using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Control.Slots;

/// <summary>
/// Works out how the paper's relaxation converges, which only a person wants to know: when asked, and for at most a
/// twentieth of the time. What fails here fails in the loop too, which shows the fault.
/// </summary>
internal sealed class RelaxationGaps(PlanLoop loop, TimeProvider time)
{
    private const int GapEveryIterations = 10;
    private const int RestPerWork = 19;

    private readonly Worker _worker = new(loop);
    private RelaxationGap[] _gaps = [];
    private (long Changes, long Version)? _subject;
    private long _restUntilMs;

    /// <summary>They may be of a schedule a moment older.</summary>
    public RelaxationGap[] Latest(SlotSnapshot snapshot, SlotPlan plan)
    {
        long startMs = time.MonotonicMs;
        if ((snapshot.Changes, plan.Version) != _subject && !_worker.IsBusy && startMs >= _restUntilMs)
        {
            _subject = (snapshot.Changes, plan.Version);
            _worker.Start(JobCost.Solve, token => Solve(snapshot, plan.Clock.SlotCount, token), gaps =>
            {
                _gaps = gaps;
                _restUntilMs = time.MonotonicMs + (RestPerWork * (time.MonotonicMs - startMs));
            });
        }

        return _gaps;
    }

    private static RelaxationGap[] Solve(SlotSnapshot snapshot, int slotCount, CancellationToken cancellation) =>
    [
        .. SigSdp.Gaps(snapshot.ToProblem(), slotCount, SlotDraft.Relaxation, GapEveryIterations, cancellation)
            .Select(gap => new RelaxationGap
            {
                Iteration = (uint)gap.Iterations,
                WorstViolation = gap.WorstViolation,
                DualBound = gap.DualBound,
            }),
    ];
}
