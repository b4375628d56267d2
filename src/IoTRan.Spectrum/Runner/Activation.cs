using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Runner;

/// <summary>One life of a station: its node, on a clock of its own, stepped as a grain would step it.</summary>
public sealed class Activation : IStationOutput
{
    private readonly VirtualTime _time;
    private readonly NetworkRunner _runner;
    private readonly long _clockOffsetMs;
    private readonly RefusalDetector _refusals;
    private long _stepAtMs = long.MaxValue;

    public Activation(NetworkRunner runner, string stationId, long clockOffsetMs)
    {
        (_runner, _time, _clockOffsetMs) = (runner, runner.Time, clockOffsetMs);
        (StationId, Store) = (stationId, runner.Store);
        Handover? handover = Store.Handovers.GetValueOrDefault(stationId);
        bool mayDoubt = runner.Experiment.Waived != PermitRule.WaitAfterLostHistory;
        StationSetup setup = runner.Setups[stationId];
        var term = new StationTerm(Store.TakeNextTerm(stationId), ClockMs, ClockMs, setup.Settings.PermitMs)
        {
            Handover = handover?.Number == setup.Number ? handover : null,
            StoreDoubtedAtMs = mayDoubt ? Store.DoubtedAtMs + clockOffsetMs : null,
            RenewalsPerPermit = runner.Experiment.RenewalsPerPermit,
        };
        _refusals = new RefusalDetector(term);
        ChannelCheckpoint? checkpoint = Store.Checkpoints.GetValueOrDefault(stationId)?.Shifted(clockOffsetMs);
        Node = new StationNode(setup, term, ClockMs, runner.Experiment, checkpoint);
        ScheduleStep();
    }

    public string StationId { get; }

    public SimulatedStore Store { get; }

    public StationNode Node { get; }

    public bool IsAlive { get; set; } = true;

    /// <summary>Until then it does nothing, and what is sent to it waits.</summary>
    public long PausedUntilMs { get; set; }

    public bool HasLatestTerm => Store == _runner.Store && Node.Term.Number == Store.TermOf(StationId);

    private long ClockMs => _time.NowMs + _clockOffsetMs;

    public void Run(Action<StationNode, long> input) =>
        Run(input, static (self, each) => each(self.Node, self.ClockMs));

    public void Receive(NeighbourMessage message) =>
        Run(message, static (self, each) => self.Node.Receive(each, self.ClockMs));

    /// <summary>
    /// As the grain does, it stops if its radio refuses all its decisions. One that has a successor lives on all the
    /// same, which asks more of the other rules.
    /// </summary>
    public void Hear(RadioReport report) => Run(report, static (self, each) =>
    {
        if (self._refusals.TermToOvertake(each) is { } term && self.HasLatestTerm)
        {
            self.IsAlive = false;
            self.Store.RaiseTerm(self.StationId, term);
        }
        else
        {
            self.Node.Hear(each, self.ClockMs);
        }
    });

    public void Stop()
    {
        IsAlive = false;
        Node.TakeCheckpoint(ClockMs);
        StoreCheckpoint();
        if (HasLatestTerm)
        {
            Store.Handovers[StationId] = Node.HandOver(ClockMs);
        }
    }

    public void StoreCheckpoint()
    {
        if (HasLatestTerm && Node.Checkpoint is { } checkpoint)
        {
            Store.Checkpoints[StationId] = checkpoint.Shifted(-_clockOffsetMs);
        }
    }

    /// <summary>Its term was the latest at that time, which is the runner's.</summary>
    public void ConfirmTerm(long askedAtMs) =>
        Run(askedAtMs + _clockOffsetMs, static (self, atMs) => self.Node.Term.Confirm(atMs));

    void IStationOutput.Send(string to, NeighbourMessage message) => _runner.Carry(this, to, message);

    void IStationOutput.Send(Decision decision) => _runner.Carry(this, decision);

    // The input is passed on, and not captured, since closures were much of a simulation's cost.
    private void Run<TInput>(TInput input, Action<Activation, TInput> take)
    {
        if (_time.NowMs < PausedUntilMs)
        {
            RunAfterPause(input, take);
        }
        else if (IsAlive)
        {
            take(this, input);
            ScheduleStep();
        }
    }

    private void RunAfterPause<TInput>(TInput input, Action<Activation, TInput> take) =>
        _time.At(PausedUntilMs, () => Run(input, take));

    // Steps fall on a common beat, so with no faults the stations move in lockstep, as the papers assume.
    private void ScheduleStep()
    {
        long atMs = (_time.NowMs + Node.StepWithinMs(ClockMs)) / Node.GatherMs * Node.GatherMs;
        if (atMs < _stepAtMs)
        {
            _stepAtMs = atMs;
            _time.At(atMs, StepIfDue);
        }
    }

    private void StepIfDue()
    {
        if (_stepAtMs == _time.NowMs)
        {
            _stepAtMs = long.MaxValue;
            Run(this, static (self, output) => self.Node.Step(self.ClockMs, output));
        }
    }
}
