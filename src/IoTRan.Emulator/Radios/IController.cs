using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>Takes the reports for the planning loops.</summary>
public interface IReportSink
{
    ValueTask ReportAsync(Report report, CancellationToken cancellation);
}

/// <summary>What the emulated stations report to, in the API's own terms. Its decisions come to a listener.</summary>
public interface IController : IReportSink, IAsyncDisposable
{
    Task ConnectAsync(CancellationToken cancellation);

    /// <summary>Empty once the station's last decision has expired.</summary>
    ChannelSet ChannelsOf(string station);

    /// <summary>Says that the station is there, and has nothing to report.</summary>
    void Attach(string station);

    ValueTask ReportEnergyAsync(string station, int firstChannel, float[] dbm, CancellationToken cancellation);
}
