using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>A running silo, reached over gRPC as any radio would reach it.</summary>
internal sealed class SiloController(IReadOnlyList<Uri> servers, string network, IRadioListener listener) : IController
{
    private readonly RadioAgent _agent = new(servers, network, listener, wantVerdicts: true);

    public Task ConnectAsync(CancellationToken cancellation) => _agent.WaitForNetworkAsync(cancellation);

    // The agent goes by its clock, so a radio stops on time even when the news of an expiry comes late.
    public ChannelSet ChannelsOf(string station) => _agent.ChannelsOf(station);

    public void Attach(string station) => _agent.Attach(station);

    public ValueTask ReportEnergyAsync(string station, int firstChannel, float[] dbm, CancellationToken cancellation) =>
        _agent.ReportEnergyAsync(station, firstChannel, dbm, cancellation: cancellation);

    public ValueTask ReportAsync(Report report, CancellationToken cancellation) =>
        _agent.ReportAsync(report, cancellation);

    public ValueTask DisposeAsync() => _agent.DisposeAsync();
}
