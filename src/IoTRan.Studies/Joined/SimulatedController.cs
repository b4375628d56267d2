using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.Studies.Outside;

namespace IoTRan.Studies.Joined;

/// <summary>
/// Connects emulated stations to the runners of one network's loops, as an agent connects them to a silo. The loops and
/// their join are the code that the grains drive. Planning takes the time that is stated, so the result is the same
/// on any machine.
/// </summary>
internal sealed class SimulatedController : IController
{
    private readonly IRadioListener _listener;
    private readonly SimulatedStations _stations;
    private readonly LoopRunner _loops;
    private readonly List<Report> _reports = [];
    private readonly List<OutsidePlanner> _outside = [];
    private readonly Network _network;
    private readonly PlanningTime _planning;

    public SimulatedController(
        Network network, IRadioListener listener, PlanningTime planning, CancellationToken cancellation)
    {
        Spec = NetworkTranslation.ToSpec(network);
        _network = network;
        _planning = planning;
        _listener = listener;
        _stations = new SimulatedStations(Spec, listener, cancellation);
        _loops = new LoopRunner(LoopNetwork.Of(Spec), _stations.Time, planning);
    }

    /// <summary>Each report to a planning loop, for one who wants to send the same to a silo.</summary>
    public event Action<Report>? Reported;

    public event Action<ConnectResponse>? Answered;

    public NetworkSpec Spec { get; }

    /// <summary>From now on a user's program decides for these loops.</summary>
    public void HandOver(IReadOnlyList<Loop> loops, IOutsideProgram program, int seed)
    {
        program.TellStart(seed, loops, _network);
        _outside.Add(new OutsidePlanner(loops, new OutsideContext(program, Spec, _stations, _listener, _planning)));
    }

    /// <summary>Lets one round pass, in which all that has been reported is answered.</summary>
    public async Task RunRoundAsync(CancellationToken cancellation)
    {
        _outside.ForEach(planner => planner.Intercept(_reports));
        await _loops.ReportAsync(_reports, cancellation);
        _reports.Clear();
        _stations.RunFor(Spec.Settings.RoundMs);
        foreach (string station in _stations.Ids)
        {
            _loops.JoinOf(station).Hold(_stations.ChannelsOf(station));
        }

        // Subcarriers that a node confirms to have given up go to another at once.
        ConnectResponse response;
        do
        {
            response = await _loops.StepAsync(cancellation);
            _outside.ForEach(planner => planner.Intercept(response));
            Answered?.Invoke(response);
            response.AccessUpdates.ToList().ForEach(_listener.OnAccess);
            response.Schedules.ToList().ForEach(_listener.OnSchedule);
            response.UplinkOrders.ToList().ForEach(_listener.OnUplink);
            await _loops.ReportAsync(response.UplinkOrders.Select(UplinkAgent.ConfirmationOf), cancellation);
        }
        while (response.UplinkOrders.Count > 0);

        _outside.ForEach(planner => planner.TakeTurn());
        foreach (string station in _stations.Ids)
        {
            _stations.Need(station, NeedOf(station));
        }
    }

    public Task ConnectAsync(CancellationToken cancellation) => Task.CompletedTask;

    public ChannelSet ChannelsOf(string station) => _stations.ChannelsOf(station);

    public int? NeedOf(string station) => _loops.JoinOf(station).Need;

    public void Attach(string station)
    {
        // The runner's agents report in every round anyway.
    }

    public ValueTask ReportEnergyAsync(string station, int firstChannel, float[] dbm, CancellationToken cancellation)
    {
        _stations.Measure(station, new(firstChannel, dbm));
        return ValueTask.CompletedTask;
    }

    public ValueTask ReportAsync(Report report, CancellationToken cancellation)
    {
        Reported?.Invoke(report);
        _reports.Add(report);
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
