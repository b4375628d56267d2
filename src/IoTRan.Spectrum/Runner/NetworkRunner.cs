using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Runner;

/// <summary>What a station's radio measures in a round, which counts from 0, or null for nothing.</summary>
public delegate EnergyReport? Measure(string stationId, StationSetup setup, long round);

/// <summary>
/// Drives the stations' own code in one thread and in virtual time, and stands in for the coordinator, storage and radios.
/// A seed repeats a run exactly, faults included.
/// </summary>
public sealed class NetworkRunner
{
    public const string Coordinator = "(coordinator)";

    private const int UpkeepMs = 250;
    private const int LargestClockOffsetMs = 1_000_000;

    private readonly Random _random;
    private readonly Measure _measure;
    private readonly IReadOnlyDictionary<string, int> _bands;
    private readonly Dictionary<string, List<Activation>> _activations = [];
    private readonly List<SimulatedAgent> _agents = [];
    private readonly HashSet<string> _ready = [];
    private long _storageDownUntilMs;
    private int _storesLost;

    public NetworkRunner(
        StationSettings settings,
        Measure measure,
        int seed = 1,
        IReadOnlyDictionary<string, int>? bands = null,
        Experiment? experiment = null)
    {
        _random = Seeds.Stream(seed);
        _measure = measure;
        _bands = bands ?? new Dictionary<string, int>();
        Experiment = experiment ?? new Experiment();
        Transport = new FaultyTransport(Time, _random);
        Checker = new SafetyChecker(Time, _agents);
        State = TopologyState.Empty(settings);
        Time.Every(UpkeepMs, Upkeep);
    }

    public VirtualTime Time { get; } = new();

    public FaultyTransport Transport { get; }

    public SafetyChecker Checker { get; }

    public Experiment Experiment { get; }

    public TopologyState State { get; private set; }

    public IReadOnlyDictionary<string, StationSetup> Setups { get; private set; } = new Dictionary<string, StationSetup>();

    public SimulatedStore Store { get; private set; } = new("store 0");

    public IReadOnlyList<SimulatedAgent> Agents => _agents;

    /// <summary>Without them, storage alone confirms terms, and all activations reach it alike.</summary>
    public SimulatedSilos? Silos { get; set; }

    public bool IsStorageUp => Time.NowMs >= _storageDownUntilMs;

    /// <summary>The station's newest activation.</summary>
    public Activation ActivationOf(string stationId) => _activations[stationId][^1];

    /// <summary>The station's newest agent.</summary>
    public SimulatedAgent AgentOf(string stationId) => _agents.FindLast(agent => agent.StationId == stationId)!;

    /// <inheritdoc cref="ApplySpecs"/>
    public void Apply(double radiusM, IReadOnlyList<(Site Site, int Demand)> stations, StationSettings? settings = null) =>
        ApplySpecs(radiusM, [.. stations.Select(station => new StationSpec(station.Site, station.Demand))], settings);

    /// <summary>Starts a change of topology. A station not seen before is activated, and gets an agent.</summary>
    public void ApplySpecs(double radiusM, IReadOnlyList<StationSpec> stations, StationSettings? settings = null)
    {
        _ready.Clear();
        Enter(State.Begin(settings ?? State.InForce.Settings, radiusM, stations));
        CommitIfReady();
        foreach ((Site site, _) in stations.Where(station => !_activations.ContainsKey(station.Site.Id)))
        {
            Activate(site.Id);
            AddAgent(site.Id);
        }
    }

    public void Control(Controls.ChannelControls controls) => Enter(State.Under(controls));

    /// <summary>Connects another agent. The station's earlier ones go on until they are marked dead.</summary>
    public SimulatedAgent AddAgent(string stationId)
    {
        long clockOffsetMs = _random.Next(LargestClockOffsetMs);
        var agent = new SimulatedAgent($"agent {_agents.Count}", stationId, Time, clockOffsetMs, Experiment.Waived);
        _agents.Add(agent);
        long round = 0;
        Time.Every(State.InForce.Settings.RoundMs, () =>
        {
            if (!agent.IsDead && Setups.TryGetValue(stationId, out StationSetup? setup))
            {
                RadioReport report = agent.Report(agent.IsMeasuring ? _measure(stationId, setup, round++) : null);
                Transport.Send(agent.Id, stationId, () => AnyAlive(stationId)?.Hear(report));
            }

            return true;
        });
        return agent;
    }

    /// <summary>Activates the station again. The old activation lives on for a while, and gets a share of the messages.</summary>
    public void Restart(string stationId, int lingerMs = 0)
    {
        Activation old = ActivationOf(stationId);
        Time.After(lingerMs, () => old.IsAlive = false);
        Activate(stationId);
    }

    /// <summary>Stops the station in good order, as when it moves to another silo. The upkeep activates it again.</summary>
    public void Move(string stationId) => _activations[stationId].Find(activation => activation.IsAlive)?.Stop();

    public void StopStorage(int durationMs) => _storageDownUntilMs = Time.NowMs + durationMs;

    /// <summary>
    /// Terms start again at 1 under a new id. Silos that have yet to find that out live on for a while.
    /// </summary>
    public void LoseStore(int lingerMs = 0) => Replace(new SimulatedStore($"store {++_storesLost}"), lingerMs);

    /// <summary>Every silo dies, and they start again at once on an earlier copy of the store.</summary>
    public void Restore(SimulatedStore backup) => Replace(backup.Copy(), lingerMs: 0);

    internal void Carry(Activation from, string to, NeighbourMessage news) => Transport.Send(from.StationId, to, () =>
    {
        // No message outlives the silos of a store that was replaced.
        if (AnyAlive(to) is { } activation && activation.Store == from.Store)
        {
            activation.Receive(news);
        }
    });

    internal void Carry(Activation from, Decision decision)
    {
        SimulatedAgent agent = _agents.Find(agent => agent.Id == decision.AgentId)!;
        BandPlan plan = from.Node.Setup.Settings.Plan;
        Transport.Send(from.StationId, agent.Id, () =>
        {
            if (!agent.IsDead)
            {
                (RadioReport confirmation, string storeId) = agent.Obey(from.Store.Id, plan, decision);
                Checker.Check(agent);
                Transport.Send(agent.Id, agent.StationId, () =>
                {
                    if (AnyAlive(agent.StationId) is { } activation && agent.IsConfirming)
                    {
                        RadioReport foreign = confirmation with { Confirmation = null, IsFromOtherStore = true };
                        activation.Hear(activation.Store.Id == storeId ? confirmation : foreign);
                    }
                });
            }
        });
    }

    private void Replace(SimulatedStore store, int lingerMs)
    {
        Store = store;
        store.DoubtedAtMs = Time.NowMs;
        foreach ((string stationId, List<Activation> lives) in _activations)
        {
            lives.ForEach(old => Time.After(lingerMs, () => old.IsAlive = false));
            if (Setups.ContainsKey(stationId))
            {
                Activate(stationId);
            }
        }
    }

    private Activation? AnyAlive(string stationId)
    {
        List<Activation> lives = _activations[stationId];
        List<Activation> alive = lives is [{ IsAlive: true }] ? lives : lives.FindAll(each => each.IsAlive);
        return alive.Count > 1 ? alive[_random.Next(alive.Count)] : alive.FirstOrDefault();
    }

    private void Activate(string stationId)
    {
        if (Silos is { CanTakeTerm: false })
        {
            return;
        }

        _activations.TryAdd(stationId, []);
        _activations[stationId].RemoveAll(activation => !activation.IsAlive);
        _activations[stationId].Add(new Activation(this, stationId, _random.Next(LargestClockOffsetMs)));
        Silos?.Place(ActivationOf(stationId));
    }

    private void Enter(TopologyState state)
    {
        State = state;
        Setups = StationSetups.For(state, _bands);
        Checker.Enforce(state.InForce);
    }

    private void CommitIfReady()
    {
        bool isReady = Setups.All(station => !station.Value.HoldsUpChange || _ready.Contains(station.Key));
        if (State.Change is not null && (isReady || Experiment.Waived == PermitRule.BothNeighbourLists))
        {
            Enter(State.Commit());
        }
    }

    private bool Upkeep()
    {
        if (!IsStorageUp)
        {
            return true;
        }

        CommitIfReady();
        foreach ((string stationId, List<Activation> lives) in _activations)
        {
            if (Setups.ContainsKey(stationId) && !lives[^1].IsAlive)
            {
                Activate(stationId);
            }

            lives.FindAll(activation => activation.IsAlive).ForEach(Tend);
        }

        return true;
    }

    private void Tend(Activation activation)
    {
        string stationId = activation.StationId;
        activation.StoreCheckpoint();
        if (Silos is null && (activation.HasLatestTerm || Experiment.Waived == PermitRule.ConfirmedTerm))
        {
            activation.ConfirmTerm(Time.NowMs);
        }

        StationSetup? setup = Setups.GetValueOrDefault(stationId);
        if (setup?.Number != activation.Node.Setup.Number)
        {
            Transport.Send(Coordinator, stationId, () => activation.IsAlive = false);
        }
        else if (setup.Revision > activation.Node.Setup.Revision)
        {
            Transport.Send(Coordinator, stationId, () => activation.Run((node, nowMs) => node.Configure(setup, nowMs)));
        }

        if (activation.Node.ReadyForChange is { } change)
        {
            Transport.Send(stationId, Coordinator, () =>
            {
                if (change == State.Change?.Id)
                {
                    _ready.Add(stationId);
                }
            });
        }
    }
}
