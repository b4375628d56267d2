using System.Runtime.ExceptionServices;
using IoTRan.Control.Slots;
using IoTRan.Grains.Hosting;
using IoTRan.Slots.Online;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Grains.Slots;

/// <summary>Holds the plan in force, and makes the next one from a snapshot by the network's method.</summary>
/// <param name="publisher">Checks and stores.</param>
/// <param name="solved">Is called when a solve in the background has ended.</param>
internal sealed class SlotPlanner(SlotPublisher publisher, Action solved) : IDisposable
{
    // Up to here a pass takes milliseconds, and must not queue in the pool behind long solves.
    private const long MostGainsOutsidePool = 20_000;

    private ILookup<string, StationSlots> _parts = SlotPlan.None.Stations.ToLookup(part => part.Station);
    private ScheduleInForce _inForce = ScheduleInForce.None;
    private BackgroundRelaxation? _relaxation;
    private bool _hasNewSolution;
    private bool _mayShorten;

    public SlotPlan Plan { get; private set; } = SlotPlan.None;

    /// <summary>What would follow the plan, were the network live. Null while it is.</summary>
    public SlotAdvice? Advice { get; private set; }

    public bool IsLoaded { get; private set; }

    /// <summary>Nothing more will come of the last snapshot.</summary>
    public bool IsFinished => !HasWork(isAtRest: true) && _relaxation is not { IsSolving: true };

    /// <summary>Whether the same snapshot is worth another pass.</summary>
    public bool HasWork(bool isAtRest) => _hasNewSolution || _inForce.NeedsPolish || (isAtRest && _mayShorten);

    /// <summary>The station's part of the plan, if it has one.</summary>
    public IEnumerable<StationSlots> PartsOf(string station) => _parts[station];

    public async Task LoadAsync()
    {
        (Plan, _parts, _inForce) = await Task.Run(async () =>
        {
            SlotPlan stored = await publisher.ReadAsync();
            var inForce = new ScheduleInForce(stored.Clock.SlotCount, stored.SlotsByDevice(), stored.Fingerprint);
            return (stored, stored.Stations.ToLookup(part => part.Station), inForce);
        });
        IsLoaded = true;
    }

    public async Task PlanAsync(SlotSnapshot snapshot, bool isAtRest, CancellationToken cancellation)
    {
        (SlotPlan before, ScheduleInForce inForce) = (Plan, _inForce);
        (_hasNewSolution, _mayShorten, _inForce) = (false, false, inForce with { NeedsPolish = false });
        bool repairs = snapshot.Settings.Method == SlotMethod.Search || snapshot.Gains == 0;
        Func<CancellationToken, SlotDraft> draw;
        if (repairs)
        {
            Dispose();
            draw = token => SlotDraft.Repair(snapshot, inForce, isAtRest, token).Pinned(snapshot.Controls.Slots);
        }
        else if (LatestSolution(snapshot) is { } published)
        {
            draw = token => SlotDraft.Round(snapshot, published, token).Pinned(snapshot.Controls.Slots);
        }
        else
        {
            return;
        }

        SlotDraft draft = snapshot.Gains <= MostGainsOutsidePool
            ? await Task.Run(() => draw(cancellation), cancellation)
            : await SolverPool.RunAsync(draw, cancellation);
        Advice = snapshot.Controls.IsLive
            ? null
            : await Task.Run(() => SlotAdvice.Of(before, draft, snapshot), cancellation);
        if (Advice is not null)
        {
            return;
        }

        Plan = await Task.Run(() => publisher.PublishAsync(before, draft, snapshot.Settings), cancellation);
        _parts = Plan.Stations.ToLookup(part => part.Station);
        _inForce = draft.InForce;
        _mayShorten = repairs && !isAtRest && draft.Schedule.SlotCount > draft.Clique.Length + snapshot.Settings.SpareSlots;
    }

    public void Dispose()
    {
        _relaxation?.Dispose();
        _relaxation = null;
    }

    // Null until the first solve has ended: under the paper's method nobody sends before then.
    private PublishedRelaxation? LatestSolution(SlotSnapshot snapshot)
    {
        _relaxation ??= new BackgroundRelaxation(() =>
        {
            _hasNewSolution = true;
            solved();
        });
        _relaxation.SolveUnlessBusy(snapshot);
        if (_relaxation.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return _relaxation.Published;
    }
}
