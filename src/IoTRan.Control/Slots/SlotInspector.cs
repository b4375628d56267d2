using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Control.Slots;

/// <summary>
/// Works out what only a person wants to know of a schedule: when asked, and for at most a twentieth of the time. What
/// fails here fails in the loop too, which shows the fault.
/// </summary>
internal sealed class SlotInspector(PlanLoop loop, TimeProvider time)
{
    private const int GapEveryIterations = 10;
    private const int MostNamedDevices = 10;

    private readonly Finding _margins = new(new Worker(loop), time, JobCost.Quick);
    private readonly Finding _gaps = new(new Worker(loop), time, JobCost.Solve);

    /// <summary>The latest results, which may be of a schedule a moment older.</summary>
    public GetSlotQualityResponse Inspect(SlotSnapshot snapshot, SlotPlan plan)
    {
        (long, long) subject = (snapshot.Changes, plan.Version);
        GetSlotQualityResponse quality = _margins.Latest(subject, _ => Margins(snapshot.ToProblem(), plan)).Clone();
        if (snapshot.Settings.Method == SlotMethod.SigSdp)
        {
            quality.MergeFrom(_gaps.Latest(subject, token => Gaps(snapshot.ToProblem(), plan.Clock.SlotCount, token)));
        }

        return quality;
    }

    private static GetSlotQualityResponse Margins(SlotProblem problem, SlotPlan plan)
    {
        Dictionary<string, int> known = plan.SlotsByDevice();
        int[] slots = [.. problem.DeviceIds.Select(id => known.GetValueOrDefault(id, SlotSchedule.Unplaced))];
        (string Id, double Db)[] margins =
        [
            .. problem.DeviceIds.Zip(SlotMargins.Of(problem, slots))
                .Where(margin => known.ContainsKey(margin.First))
                .OrderBy(margin => margin.Second),
        ];
        return new GetSlotQualityResponse
        {
            MarginsDb = { margins.Select(margin => (float)Math.Round(margin.Db, 2)) },
            Tightest = { margins.Take(MostNamedDevices).Select(margin => margin.Id) },
        };
    }

    private static GetSlotQualityResponse Gaps(SlotProblem problem, int slotCount, CancellationToken cancellation)
    {
        IEnumerable<RelaxationGap> gaps = SigSdp
            .Gaps(problem, slotCount, SlotDraft.Relaxation, GapEveryIterations, cancellation)
            .Select(gap => new RelaxationGap
            {
                Iteration = (uint)gap.Iterations,
                WorstViolation = gap.WorstViolation,
                DualBound = gap.DualBound,
            });
        return new GetSlotQualityResponse { Gaps = { gaps } };
    }

    private sealed class Finding(Worker worker, TimeProvider time, JobCost cost)
    {
        private const int RestPerWork = 19;

        private GetSlotQualityResponse _result = new();
        private (long, long)? _subject;
        private long _restUntilMs;

        public GetSlotQualityResponse Latest((long, long) subject, Func<CancellationToken, GetSlotQualityResponse> work)
        {
            long startMs = time.MonotonicMs;
            if (subject != _subject && !worker.IsBusy && startMs >= _restUntilMs)
            {
                _subject = subject;
                worker.Start(cost, work, result =>
                {
                    _result = result;
                    _restUntilMs = time.MonotonicMs + (RestPerWork * (time.MonotonicMs - startMs));
                });
            }

            return _result;
        }
    }
}
