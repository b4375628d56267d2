using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>One station of a <see cref="SharingRunner"/>: its node, what it has stored, and its radio's agent.</summary>
internal sealed class SimulatedStation : IStationOutput
{
    private const string StoreId = "store";
    private const int HeartbeatMs = 1000;
    private const int WriteMs = 5;

    private readonly string _id;
    private readonly string _agentId;
    private readonly SharingRunner _runner;
    private StationSetup _setup;
    private SharingCheckpoint? _stored;
    private SharingCheckpoint? _writing;
    private long _stepAtMs = long.MaxValue;
    private long _downUntilMs;

    public SimulatedStation(string id, StationSetup setup, SharingRunner runner)
    {
        (_id, _agentId, _setup, _runner) = (id, $"agent of {id}", setup, runner);
        Node = Start(term: 1);
        runner.Time.Every(HeartbeatMs, () =>
        {
            Report(report => report);
            return true;
        });
    }

    public SharingNode Node { get; private set; }

    public ChannelLease Lease { get; } = new();

    /// <summary>Each change of the radio's channels, the first included.</summary>
    public List<(long AtMs, ChannelSet Channels)> Orders { get; } = [];

    /// <summary>While false, nothing of the radio's reaches the station.</summary>
    public bool HasAgent { get; set; } = true;

    private long NowMs => _runner.Time.NowMs;

    /// <summary>The stream between an agent and its station loses nothing while the station is up.</summary>
    public void Report(Func<RadioReport, RadioReport> fill)
    {
        if (HasAgent)
        {
            Run(node => node.Hear(fill(new(_agentId, NowMs)), NowMs));
        }
    }

    public void Configure(StationSetup setup)
    {
        _setup = setup;
        Run(node => node.Configure(setup, NowMs));
    }

    /// <summary>Ends the node without warning, and starts another from what was stored.</summary>
    public void Crash(int downMs)
    {
        _downUntilMs = long.MaxValue;
        _runner.Time.After(downMs, () =>
        {
            (_downUntilMs, _writing, _stepAtMs) = (0, null, long.MaxValue);
            Node = Start(Node.Term.Number + 1);
            Report(report => report with { IsNewStream = true, Confirmation = Confirmation() });
        });
    }

    void IStationOutput.Send(string to, NeighbourMessage message)
    {
        if (_runner.Stations.TryGetValue(to, out SimulatedStation? neighbour))
        {
            _runner.Transport.Send(_id, to, () => neighbour.Run(node => node.Receive(message, NowMs)));
        }
    }

    void IStationOutput.Send(Decision decision) => _runner.Transport.Send(_id, _agentId, () =>
    {
        if (Lease.TryAccept(StoreId, decision.Stamp, decision.Channels, decision.ValidUntilMs)
            && (Orders is [] || !Orders[^1].Channels.Equals(decision.Channels)))
        {
            Orders.Add((NowMs, decision.Channels));
        }

        _runner.Transport.Send(_agentId, _id, () => Report(report => report with { Confirmation = Confirmation() }));
    });

    private Confirmation Confirmation() => new(Lease.Newest, Lease.ChannelsAt(NowMs), Lease.RemainingMsAt(NowMs));

    private SharingNode Start(long term) =>
        new(_id, _setup, new StationTerm(term, NowMs, NowMs, permitMs: 0), _stored, NowMs, _runner.Seed);

    private void Run(Action<SharingNode> action)
    {
        if (NowMs < _downUntilMs)
        {
            return;
        }

        action(Node);
        long atMs = NowMs + Node.StepWithinMs(NowMs);
        if (atMs < _stepAtMs)
        {
            _stepAtMs = atMs;
            _runner.Time.At(atMs, () => StepIfDue(atMs));
        }
    }

    private void StepIfDue(long atMs)
    {
        if (atMs == _stepAtMs)
        {
            _stepAtMs = long.MaxValue;
            Run(Step);
        }
    }

    private void Step(SharingNode node)
    {
        if (!_runner.IsStorageDown)
        {
            node.Term.Confirm(NowMs);
        }

        node.Step(NowMs, this);
        if (!_runner.IsStorageDown && node.Checkpoint is { } checkpoint && !ReferenceEquals(checkpoint, _writing))
        {
            _writing = checkpoint;
            _runner.Time.After(WriteMs, () =>
            {
                if (node == Node)
                {
                    _stored = checkpoint;
                    Run(_ => node.NoteStored(checkpoint));
                }
            });
        }
    }
}
