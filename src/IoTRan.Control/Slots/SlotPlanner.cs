using IoTRan.Control.Loops;
using IoTRan.Slots.Online;
using IoTRan.Slots.Relaxation;

namespace IoTRan.Control.Slots;

/// <summary>Makes the next schedule from a snapshot, by the network's method.</summary>
internal sealed class SlotPlanner(PlanLoop loop, SlotPlan stored)
{
    // Up to here a relaxation takes milliseconds, and must not wait for another network's long solve.
    private const long MostGainsOfQuickRelaxation = 500;

    private readonly Worker _drafter = new(loop);
    private readonly Worker _relaxer = new(loop);
    private ScheduleInForce _inForce = new(stored.Clock.SlotCount, stored.SlotsByDevice(), stored.Fingerprint);
    private SlotSnapshot? _unrelaxed;
    private long _relaxedChanges = -1;
    private PublishedRelaxation? _solution;
    private bool _hasNewSolution;
    private bool _mayShorten;

    public SlotProposal? Proposal { get; private set; }

    /// <summary>What would follow the plan, were the network live. Null while it is.</summary>
    public SlotAdvice? Advice { get; private set; }

    public bool IsBusy => _drafter.IsBusy || Proposal is not null;

    /// <summary>Nothing more will come of the last snapshot.</summary>
    public bool IsFinished => !IsBusy && !HasWork(isAtRest: true) && !_relaxer.IsBusy && _unrelaxed is null;

    public string? Fault => _relaxer.Fault ?? _drafter.Fault;

    /// <summary>Whether the same snapshot is worth another pass.</summary>
    public bool HasWork(bool isAtRest) => _hasNewSolution || _inForce.NeedsPolish || (isAtRest && _mayShorten);

    public void Plan(SlotSnapshot snapshot, SlotPlan before, bool isAtRest)
    {
        ScheduleInForce inForce = _inForce;
        _inForce = inForce with { NeedsPolish = false };
        _hasNewSolution = false;
        _mayShorten = false;
        if (snapshot.Settings.Method == SlotMethod.Search || snapshot.Gains == 0)
        {
            _relaxer.Cancel();
            (_unrelaxed, _solution) = (null, null);
            Draft(
                snapshot, before, token => SlotDraft.Repair(snapshot, inForce, isAtRest, token), mayShorten: !isAtRest);
            return;
        }

        // The solver is deterministic, so the same snapshot is not solved twice.
        _unrelaxed = snapshot.Changes == _relaxedChanges ? null : snapshot;

        // Under the paper's method nobody sends before the first solve has ended.
        if (_solution is { } solution && _relaxer.Fault is null)
        {
            Draft(snapshot, before, token => SlotDraft.Round(snapshot, solution, token), mayShorten: false);
        }
    }

    /// <summary>The slow half of the paper's loop: solves the latest snapshot once the last solve has ended.</summary>
    public void Relax()
    {
        if (_unrelaxed is { } snapshot && !_relaxer.IsBusy)
        {
            _unrelaxed = null;
            _relaxedChanges = snapshot.Changes;
            _relaxer.Start(
                snapshot.Gains <= MostGainsOfQuickRelaxation ? JobCost.Quick : JobCost.Solve,
                token => PublishedRelaxation.Solve(snapshot.ToProblem(), SlotDraft.Relaxation, token),
                solution => (_solution, _hasNewSolution) = (solution, true));
        }
    }

    /// <summary>The next repair starts from the proposal only if it was stored.</summary>
    public void EndProposal(bool isStored)
    {
        _inForce = isStored ? Proposal!.Draft.InForce : _inForce;
        Proposal = null;
    }

    private void Draft(SlotSnapshot snapshot, SlotPlan before, Func<CancellationToken, SlotDraft> draw, bool mayShorten)
    {
        JobCost cost = SlotLoopSettings.CostOfPass(snapshot.Gains);
        SlotDraft Pinned(CancellationToken token) => draw(token).Pinned(snapshot.Controls.Slots);
        if (!snapshot.Controls.IsLive)
        {
            _drafter.Start(cost, token => SlotAdvice.Of(before, Pinned(token), snapshot), advice => Advice = advice);
            return;
        }

        _drafter.Start(cost, token => SlotProposal.Of(before, Pinned(token), snapshot.Settings), proposal =>
        {
            SlotDraft draft = proposal.Draft;
            _mayShorten = mayShorten && draft.Schedule.SlotCount > draft.Clique.Length + snapshot.Settings.SpareSlots;
            Proposal = proposal;
            Advice = null;
        });
    }
}
