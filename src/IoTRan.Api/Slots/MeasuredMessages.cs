using IoTRan.Api.V1;
using IoTRan.Radio.Propagation;

namespace IoTRan.Api;

/// <summary>Between a link's statistics and the message that carries them.</summary>
public static class MeasuredMessages
{
    public static LinkStatistics ToStatistics(this Measured measured) => new(
        measured.SpreadDb,
        measured.FramesSent,
        measured.FramesReceived,
        measured.TxPowerDbm,
        measured.HasSensitivityDbm ? measured.SensitivityDbm : null);

    public static Measured ToMessage(this LinkStatistics statistics)
    {
        var measured = new Measured
        {
            SpreadDb = statistics.SpreadDb,
            FramesSent = statistics.FramesSent,
            FramesReceived = statistics.FramesReceived,
            TxPowerDbm = statistics.TxPowerDbm,
        };
        if (statistics.SensitivityDbm is { } sensitivityDbm)
        {
            measured.SensitivityDbm = sensitivityDbm;
        }

        return measured;
    }
}
