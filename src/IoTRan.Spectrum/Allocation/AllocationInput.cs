using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Allocation;

/// <summary>All that an allocator decides on.</summary>
/// <param name="Available">The channels that it may take.</param>
/// <param name="Keepable">Those, and adopted ones that have no verdict yet.</param>
/// <param name="Rewards">By channel, in dB. The ladder may be given a <see cref="Sensor"/> instead.</param>
/// <param name="Demand">How many channels the station wants.</param>
/// <param name="InUse">What the radio may be using, wanted or not.</param>
/// <param name="Neighbours">
/// The newest state of each neighbour, or null if it has sent none. A new instance of the list means news.
/// </param>
public readonly record struct AllocationInput(
    ChannelSet Available,
    ChannelSet Keepable,
    ReadOnlyMemory<float> Rewards,
    int Demand,
    ChannelSet InUse,
    IReadOnlyList<AllocationState?> Neighbours)
{
    /// <summary>Where the neighbours are, in the order of their states.</summary>
    public IReadOnlyList<Neighbour> Around { get; init; } = [];

    /// <summary>Changes whenever the rewards may have, which spares reading them all at every step.</summary>
    public long RewardsVersion { get; init; }

    /// <summary>Neither the operator nor the radio has stated the demand.</summary>
    public bool IsDemandAssumed { get; init; }

    /// <summary>Null where one free channel is as good as another.</summary>
    public NoiseMap? Noise { get; init; }

    /// <summary>False while a channel that was given up for a quieter one could not be replaced at once.</summary>
    public bool MayTrade { get; init; }

    /// <summary>No new channel can be permitted for now, as near a station that has restarted.</summary>
    public bool AreGrantsPaused { get; init; }

    /// <summary>The map's, as it was when this was made.</summary>
    public long NoiseVersion { get; init; }

    /// <summary>Works out a reward when it is needed.</summary>
    public ISensor? Sensor { get; init; }

    public float RewardOf(int channel) => Sensor?.RewardOf(channel) ?? Rewards.Span[channel];
}
