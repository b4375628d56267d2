using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>What a station believes about the channels. One that is in neither set is unknown.</summary>
/// <param name="Free">No incumbent is heard.</param>
/// <param name="Busy">An incumbent is heard.</param>
/// <param name="Available">The free channels that are fit to use.</param>
public sealed record Verdicts(ChannelSet Free, ChannelSet Busy, ChannelSet Available)
{
    public static Verdicts Unknown { get; } = new(ChannelSet.Empty, ChannelSet.Empty, ChannelSet.Empty);

    public Verdicts Without(ChannelSet channels) =>
        new(Free.Except(channels), Busy.Except(channels), Available.Except(channels));
}
