using IoTRan.Access.Live;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Uplink;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Radios;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Uplink.Planning;

namespace IoTRan.Studies.Joined;

/// <summary>
/// All four loops of one network in one thread and in virtual time. They are the code that the grains drive, joined as a silo
/// joins them. Planning takes no time here, so the result is the same on any machine.
/// </summary>
internal sealed class OfflineController : IController
{
    private const long MicrosecondsPerMs = 1000;

    private readonly int _roundMs;
    private readonly OfflineSpectrum _spectrum;
    private readonly OfflineSlots _slots;
    private readonly OfflineUplink? _uplink;
    private readonly Dictionary<string, OfflineAccess> _access;

    public OfflineController(Network described, IRadioListener listener, CancellationToken cancellation)
    {
        Network network = NetworkDefaults.Filled(described);
        bool followsPaper = network.Profile == "paper";
        LoopOptions options = AccessLoopSettings.Of(network).Loop;
        int? fixedPreambles = network.Access is { HasChannels: true } access ? (int)access.Channels : null;
        _roundMs = (int)network.RoundMs;
        _spectrum = new OfflineSpectrum(network, listener, cancellation);
        _slots = new OfflineSlots(PeriodicPopulation.ParametersFor(network.Spectrum.ToBandPlan()), followsPaper, listener);
        _access = network.Stations.ToDictionary(
            each => each.Id, each => new OfflineAccess(each.Id, options, fixedPreambles, listener));
        _uplink = network.Uplink is null
            ? null
            : new OfflineUplink(network.Uplink.ToProblem(), followsPaper ? UplinkMethod.Paper : UplinkMethod.Prices, listener);
    }

    /// <summary>Lets one round pass, in which all that has been reported is answered.</summary>
    public async Task RunRoundAsync(CancellationToken cancellation)
    {
        _spectrum.RunFor(_roundMs);
        foreach ((string station, OfflineAccess access) in _access)
        {
            access.Step(_spectrum.ChannelsOf(station), _spectrum.NowMs, cancellation);
            _spectrum.Need(station, access.NeededChannels);
        }

        _slots.Step(MicrosecondsPerMs * _spectrum.NowMs, cancellation);
        await (_uplink?.StepAsync(cancellation) ?? Task.CompletedTask);
    }

    public Task ConnectAsync(CancellationToken cancellation) => Task.CompletedTask;

    public ChannelSet ChannelsOf(string station) => _spectrum.ChannelsOf(station);

    public void Attach(string station)
    {
        // The runner's agents report in every round anyway.
    }

    public ValueTask ReportEnergyAsync(string station, int firstChannel, float[] dbm, CancellationToken cancellation)
    {
        _spectrum.Measure(station, new EnergyReport(firstChannel, dbm));
        return ValueTask.CompletedTask;
    }

    public ValueTask ReportHeardAsync(string station, Heard heard, CancellationToken cancellation)
    {
        _slots.Hear(station, heard);
        return ValueTask.CompletedTask;
    }

    public ValueTask ReportActivityAsync(string station, Activity activity, CancellationToken cancellation)
    {
        _access[station].Add(activity);
        return ValueTask.CompletedTask;
    }

    public ValueTask ReportArrivalsAsync(Arrivals arrivals, CancellationToken cancellation)
    {
        _uplink?.Report(arrivals);
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
