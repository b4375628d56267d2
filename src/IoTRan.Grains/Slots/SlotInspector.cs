using IoTRan.Control.Slots;
using IoTRan.Grains.Hosting;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Grains.Slots;

internal readonly record struct DeviceMargin(string Id, double Db);

/// <param name="Margins">Of the devices that have a slot, the least first.</param>
/// <param name="Gaps">Of the relaxation for the schedule's number of slots. Empty under the search, which has none.</param>
internal sealed record SlotInsight(DeviceMargin[] Margins, DualityGap[] Gaps);

/// <summary>
/// Works out what only a person wants to know of a schedule: when asked, off the grain's thread, and for at most a twentieth of
/// the time.
/// </summary>
internal sealed class SlotInspector
{
    private const int GapEveryIterations = 10;

    private readonly Chore<DeviceMargin[]> _margins = new([]);
    private readonly Chore<DualityGap[]> _gaps = new([]);

    /// <summary>The latest results, which may be of a schedule a moment older.</summary>
    public SlotInsight Inspect(SlotSnapshot snapshot, SlotPlan plan, CancellationToken cancellation)
    {
        (long, long) subject = (snapshot.Changes, plan.Version);
        return new SlotInsight(
            _margins.Latest(subject, () => Task.Run(() => Margins(snapshot.ToProblem(), plan), cancellation)),
            snapshot.Settings.Method == SlotMethod.SigSdp
                ? _gaps.Latest(subject, () => SolverPool.RunAsync(token => Gaps(snapshot, plan, token), cancellation))
                : []);
    }

    private static DeviceMargin[] Margins(SlotProblem problem, SlotPlan plan)
    {
        Dictionary<string, int> known = plan.SlotsByDevice();
        int[] slots = [.. problem.DeviceIds.Select(id => known.GetValueOrDefault(id, SlotSchedule.Unplaced))];
        return
        [
            .. problem.DeviceIds.Zip(SlotMargins.Of(problem, slots), (id, marginDb) => new DeviceMargin(id, marginDb))
                .Where(margin => known.ContainsKey(margin.Id))
                .OrderBy(margin => margin.Db),
        ];
    }

    private static DualityGap[] Gaps(SlotSnapshot snapshot, SlotPlan plan, CancellationToken cancellation) =>
        [.. SigSdp.Gaps(snapshot.ToProblem(), plan.Clock.SlotCount, SlotDraft.Relaxation, GapEveryIterations, cancellation)];

    private sealed class Chore<T>(T result)
    {
        private const int RestPerWork = 19;

        private T _result = result;
        private (long, long)? _subject;
        private long _restUntilMs;

        public T Latest((long, long) subject, Func<Task<T>> work)
        {
            if (subject != _subject && MonotonicClock.NowMs >= _restUntilMs)
            {
                (_subject, _restUntilMs) = (subject, long.MaxValue);
                RunAsync(work).Ignore();
            }

            return _result;
        }

        // What fails here fails in the loop too, which shows the fault.
        private async Task RunAsync(Func<Task<T>> work)
        {
            long startMs = MonotonicClock.NowMs;
            try
            {
                _result = await work();
            }
            finally
            {
                _restUntilMs = MonotonicClock.NowMs + (RestPerWork * (MonotonicClock.NowMs - startMs));
            }
        }
    }
}
