using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Spectrum.Metrics;

/// <summary>Drops the paper's devices into the square cells of a grid of stations, and draws their links.</summary>
public sealed class DevicePlacement(Position[] stations, Position[] incumbents, double carrierHz, double mastHeightM)
{
    private const double DevicePowerDbm = 14;
    private const double DeviceHeightM = 1.5;

    private readonly UrbanMicrocell _propagation = new(carrierHz, mastHeightM, DeviceHeightM);

    public DeviceLinks DrawNear(Position station, double cellSideM, Random random)
    {
        double OffsetM() => (random.NextDouble() - 0.5) * cellSideM;
        var device = new Position(station.X + OffsetM(), station.Y + OffsetM());
        double PowerMwAt(Position mast) =>
            Decibels.ToLinear(DevicePowerDbm - _propagation.DrawLossDb(device.DistanceM(mast), random));

        return new DeviceLinks(Array.ConvertAll(stations, PowerMwAt), Array.ConvertAll(incumbents, PowerMwAt));
    }
}
