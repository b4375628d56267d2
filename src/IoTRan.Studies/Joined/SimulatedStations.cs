using IoTRan.Api;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using SensingOrder = IoTRan.Spectrum.Stations.SensingOrder;

namespace IoTRan.Studies.Joined;

/// <summary>The stations' own protocol in the runner, with the emulator's radios in place of the runner's.</summary>
internal sealed class SimulatedStations
{
    private const int AssignmentSeed = 1;

    private readonly IRadioListener _listener;
    private readonly NetworkRunner _runner;
    private readonly Dictionary<string, EnergyReport> _measured = [];
    private readonly Dictionary<string, SimulatedAgent> _agents;
    private readonly Dictionary<string, SensingOrder> _toldOrders = [];

    public SimulatedStations(NetworkSpec spec, IRadioListener listener, CancellationToken cancellation)
    {
        Dictionary<string, int>? bands = AssignBands(spec.Stations, spec.Settings, cancellation);
        _listener = listener;
        _runner = new NetworkRunner(
            spec.Settings, (id, _, _) => _measured.Remove(id, out var report) ? report : null, bands: bands);
        _runner.ApplySpecs(spec.RadiusM, spec.Stations);
        _agents = _runner.Agents.ToDictionary(agent => agent.StationId);
    }

    public TimeProvider Time => _runner.Time;

    public IEnumerable<string> Ids => _agents.Keys;

    public ChannelSet ChannelsOf(string station) => _agents[station].Channels;

    public void Measure(string station, EnergyReport report) => _measured[station] = report;

    public void Need(string station, int? channels) => _agents[station].Need = channels;

    public void Want(string station, ChannelSet channels) => _agents[station].Want = channels;

    public StationNode NodeOf(string station) => _runner.ActivationOf(station).Node;

    /// <exception cref="InvalidOperationException">Two conflicting radios have shared a channel.</exception>
    public void RunFor(int durationMs)
    {
        _runner.Time.RunFor(durationMs);
        if (_runner.Checker.Violations is [var violation, ..])
        {
            throw new InvalidOperationException(violation);
        }

        foreach ((string station, SimulatedAgent agent) in _agents)
        {
            StationNode node = NodeOf(station);
            if (node.SensingOrder != _toldOrders.GetValueOrDefault(station))
            {
                SensingOrder order = _toldOrders[station] = node.SensingOrder;
                _listener.OnSensing(station, order.Bands, order.AllAtOnce);
            }

            _listener.OnVerdicts(station, node.Sensor.Verdicts.Free, node.Sensor.Verdicts.Busy, brief: null);
            if (agent.Changes is [.., (long atMs, var last)])
            {
                _listener.OnChannels(new(
                    station, last.Stamp, agent.Channels, CentresHz: [], last.Reason, last.ValidUntilMs, null, atMs));
                agent.Changes.Clear();
            }
        }
    }

    // Under rotation the first band matters little, so only the paper's assignment is worth its time.
    private static Dictionary<string, int>? AssignBands(
        StationSpec[] stations, StationSettings settings, CancellationToken cancellation)
    {
        if (settings.Sensing == SensingMethod.Rotating)
        {
            return null;
        }

        Position[] positions = Array.ConvertAll(stations, station => station.Site.ToPosition());
        int[] bands = KMeansAssignment.Assign(positions, settings.Plan.Bands, AssignmentSeed, cancellation);
        return stations.Select(station => station.Site.Id).Zip(bands).ToDictionary();
    }
}
