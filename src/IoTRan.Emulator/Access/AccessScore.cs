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

    public static AccessScore Of(CellTally[] cells, int epochSlots)
    {
        long Count(PacketOutcome outcome) => cells.Sum(cell => cell[outcome]);
        double slots = cells.Sum(cell => cell.Slots);
        double deviceEpochs = cells.Sum(cell => (double)cell.Slots * cell.Offered.Length) / epochSlots;
        return new AccessScore(
            Count(PacketOutcome.Decoded), Count(PacketOutcome.NoChannel), Count(PacketOutcome.Barred),
            Count(PacketOutcome.Collided), Count(PacketOutcome.Drowned))
        {
            Throughput = Share.Of(Count(PacketOutcome.Decoded), slots),
            WorstSuccessRate = cells.Min(cell => Share.Worst(cell.Decoded, cell.Offered, LeastPacketsToJudge)),
            MovedPerEpoch = Share.Of(cells.Sum(cell => cell.Moves), deviceEpochs),
        };
    }
}
