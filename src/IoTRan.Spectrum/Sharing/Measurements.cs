using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What a radio found on one channel while its own network was silent.</summary>
/// <param name="Channel">The channel's number.</param>
/// <param name="MeanDbm">The mean power. NaN means that the receiver overflowed.</param>
/// <param name="PeakDbm">The strongest reading, if the radio says.</param>
/// <param name="Busy">The share of time that a signal was on, if the radio says.</param>
public sealed record ChannelScan(int Channel, double MeanDbm, double? PeakDbm = null, double? Busy = null)
{
    /// <inheritdoc cref="EnergyReport.Floor"/>
    public ReceiverFloor? Floor { get; init; }

    /// <inheritdoc cref="EnergyReport.AheadMs"/>
    public long AheadMs { get; init; }
}

/// <summary>Another station of the network, and how strongly it is heard.</summary>
public sealed record HeardStation(string Id, double Dbm);

/// <summary>The packets of a station's own network on one channel, since its last count.</summary>
public sealed record DeliveryCount(int Channel, long Sent, long Delivered);
