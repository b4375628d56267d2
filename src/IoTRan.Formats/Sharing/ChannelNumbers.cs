using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>The channels that a file may name: those of some standard bands or, with none, those of any network.</summary>
public sealed class ChannelNumbers(params StandardBand[] bands)
{
    private readonly ChannelSet _standard = ChannelSet.UnionOf([.. bands.Select(band => band.Channels)]);

    public static ChannelNumbers Any { get; } = new();

    /// <summary>Goes on from a bad value.</summary>
    public string Problem { get; } = bands.Length == 0
        ? $"is no channel. Give a whole number from 0 to {BandPlan.MostChannels - 1}."
        : $"is no channel of {string.Join(" or ", bands.Select(band => band.Name))}. "
            + $"Give the standard's number: {string.Join(", or ", bands.Select(band => band.ChannelsInWords))}.";

    public bool Has(double number) =>
        number is >= 0 and < BandPlan.MostChannels && double.IsInteger(number)
        && (bands.Length == 0 || _standard.Contains((int)number));
}
