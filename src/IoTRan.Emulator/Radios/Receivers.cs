using IoTRan.Emulator.Access;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>
/// What one contender's stations measure: the noise, the incumbents, and that contender's own packets.
/// </summary>
/// <param name="world">The truth.</param>
/// <param name="medium">Null in a world without event-driven devices.</param>
internal sealed class Receivers(World world, AccessMedium? medium = null)
{
    private readonly Random _fading = Seeds.Stream(world.Seed, RandomStreams.Fading);
    private readonly double[] _packetsMw = new double[world.Plan.ChannelsPerBand];

    public bool HearDevices => medium is not null;

    public float[] MeasureDbm(int station, int band)
    {
        if (medium is null || world.Scenario.SensesInGaps)
        {
            return world.MeasureDbm(station, band, _fading);
        }

        Span<double> packetsMw = _packetsMw.AsSpan(0, world.Plan.ChannelsIn(band));
        medium.SenseLastSlot(station, world.Plan.FirstChannelOf(band), packetsMw, _fading);
        return world.MeasureDbm(station, band, _fading, packetsMw);
    }
}
