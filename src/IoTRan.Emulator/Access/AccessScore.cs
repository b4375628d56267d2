using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Access;

/// <summary>What the world measured of event-driven devices. Null is a figure that does not exist.</summary>
public sealed record AccessScore(long Delivered, long NoChannel, long Barred, long Collided, long Drowned)
{
    // With fewer packets, a device's share says more of chance than of the plan.
    private const int LeastPacketsToJudge = 20;

    public long Offered => Delivered + NoChannel + Barred + Collided + Drowned;

    /// <summary>Packets decoded per slot and station.</summary>
    public double? Throughput { get; init; }

    /// <summary>The least share of its packets that any device got through.</summary>
    public double? WorstSuccessRate { get; init; }

    /// <summary>The share of the devices that change preamble in an epoch.</summary>
    public double? MovedPerEpoch { get; init; }

    /// <summary>Times that a packet was sent, in the mean.</summary>
    public double? TriesPerPacket { get; init; }

    /// <summary>All that the devices' radios spent, over the packets decoded.</summary>
    public double? EnergyMjPerPacket { get; init; }

    /// <summary>The mean power of the device that spent most.</summary>
    public double? WorstDeviceMw { get; init; }

    /// <summary>The share of the devices that change station in an epoch.</summary>
    public double? ReselectedPerEpoch { get; init; }

    public static AccessScore Of(AccessTally tally, int cells, int epochSlots)
    {
        long decoded = tally[PacketOutcome.Decoded];
        double deviceEpochs = (double)tally.Slots * tally.Offered.Length / epochSlots;
        return new AccessScore(
            decoded, tally[PacketOutcome.NoChannel], tally[PacketOutcome.Barred], tally[PacketOutcome.Collided],
            tally[PacketOutcome.Drowned])
        {
            Throughput = Share.Of(decoded, tally.Slots * cells),
            WorstSuccessRate = Share.Worst(tally.Decoded, tally.Offered, LeastPacketsToJudge),
            TriesPerPacket = Share.Of(tally.Tries, tally.Offered.Sum()),
            EnergyMjPerPacket = Share.Of(tally.EnergyMj.Sum(), decoded),
            WorstDeviceMw = Share.Of(tally.EnergyMj.Max(), tally.Slots * DeviceEnergy.PacketSeconds),
            MovedPerEpoch = Share.Of(tally.Moves, deviceEpochs),
            ReselectedPerEpoch = Share.Of(tally.Reselections, deviceEpochs),
        };
    }
}
