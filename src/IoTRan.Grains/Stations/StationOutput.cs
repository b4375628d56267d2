using IoTRan.Grains.Relay;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>
/// Carries a station's results to its neighbours' grains, and to the streams of its agents and external allocators.
/// </summary>
internal sealed class StationOutput(StationKey key, IStationNode node, StationRouter router, TimeProvider time)
    : IStationOutput
{
    // An external allocator's or a sensor's stream speaks every second.
    private const int OutsiderGoneAfterMs = 10_000;

    private readonly Dictionary<string, AgentStream> _agents = [];
    private readonly Dictionary<string, AgentStream> _outsiders = [];

    public StationJournal Journal { get; } = new(key.Network, node, time);

    /// <summary>Notes where the sender is to be reached. A new stream has been told nothing yet.</summary>
    public void Connect(ReportBatch batch, IRadioObserver radio)
    {
        Dictionary<string, AgentStream> streams = batch.HasNoRadio ? _outsiders : _agents;
        if (!streams.TryGetValue(batch.AgentId, out AgentStream? stream)
            || !stream.Radio.Equals(radio)
            || Array.Exists(batch.Reports, report => report.IsNewStream))
        {
            foreach (string forgotten in _agents.Keys.Except(node.KnownAgentIds).ToArray())
            {
                _agents.Remove(forgotten);
            }

            streams[batch.AgentId] = stream = new AgentStream(radio, batch.WantsVerdicts || batch.HasNoRadio);
        }

        stream.HeardAtMs = time.MonotonicMs;
    }

    public void Send(string to, NeighbourMessage message) => router.Send(key with { StationId = to }, message);

    public void Send(Decision decision)
    {
        if (_agents.TryGetValue(decision.AgentId, out AgentStream? agent))
        {
            Deliver(agent, decision, isRadio: true);
            Journal.Note(decision);
        }
    }

    /// <summary>Tells the current agent what to sense, and whoever listens what was found, if that is news.</summary>
    public void SendNews()
    {
        if (node.AgentId is { } agentId && _agents.TryGetValue(agentId, out AgentStream? agent))
        {
            Deliver(agent, decision: null, isRadio: true);
        }

        foreach ((string id, AgentStream outsider) in _outsiders)
        {
            Deliver(outsider, decision: null, isRadio: false);
            if (time.MonotonicMs - outsider.HeardAtMs > OutsiderGoneAfterMs)
            {
                _outsiders.Remove(id);
            }
        }
    }

    private void Deliver(AgentStream stream, Decision? decision, bool isRadio)
    {
        StationSetup setup = node.Setup;
        bool isNewSetup = !ReferenceEquals(stream.Setup, setup);
        var sensing = node as StationNode;
        SensingOrder? order = isRadio ? sensing?.SensingOrder : null;
        bool hasNewOrder = order is not null
            && (order != stream.Order || (isNewSetup && stream.Setup?.Settings != setup.Settings));
        (stream.Setup, stream.Order) = (setup, order);
        VerdictUpdate? found = null;
        bool wantsVerdicts = stream.WantsVerdicts || setup.Settings.IsAllocatedExternally;
        if (sensing is not null && wantsVerdicts && (isNewSetup || stream.Verdicts?.IsStillTrueOf(sensing) != true))
        {
            found = stream.Verdicts = VerdictUpdate.Of(sensing);
        }

        if (decision is not null || hasNewOrder || found is not null)
        {
            SensingOrder? newOrder = hasNewOrder ? order : null;
            router.Send(stream.Radio, new RadioUpdate(key.StationId, setup.Settings.Plan, decision, newOrder, found));
        }
    }

    private sealed class AgentStream(IRadioObserver radio, bool wantsVerdicts)
    {
        public IRadioObserver Radio => radio;

        public bool WantsVerdicts => wantsVerdicts;

        public long HeardAtMs { get; set; }

        public StationSetup? Setup { get; set; }

        public SensingOrder? Order { get; set; }

        public VerdictUpdate? Verdicts { get; set; }
    }
}
