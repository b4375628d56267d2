namespace IoTRan.Emulator.Scoring;

/// <summary>
/// Counts a packet only once the longest deadline has passed since it arose. Those that get through do so sooner than
/// the others are given up, so counting each as it ends would flatter an overloaded network.
/// </summary>
internal sealed class DeadlineTally(int slotsPerRound)
{
    private static readonly int Kinds = PacketKinds.All.Length;

    // By the slot in which they arose, round and round, and by class.
    private readonly (long Offered, long InTime)[] _young =
        new (long, long)[Kinds * (PacketKinds.LongestDeadlineSlots + slotsPerRound)];

    private readonly (long Offered, long InTime)[] _judged = new (long, long)[Kinds];

    public double? Lost => 1 - Share.Of(_judged.Sum(each => each.InTime), _judged.Sum(each => each.Offered));

    /// <summary>For each class that has had packets, by its name.</summary>
    public Dictionary<string, double> LostByClass => PacketKinds.All.Zip(_judged)
        .Where(each => each.Second.Offered > 0)
        .ToDictionary(each => each.First.Name(), each => 1 - ((double)each.Second.InTime / each.Second.Offered));

    public void Offer(DevicePacket packet) => _young[PlaceOf(packet.BornSlot, packet.Kind)].Offered++;

    public void DeliverInTime(DevicePacket packet) => _young[PlaceOf(packet.BornSlot, packet.Kind)].InTime++;

    /// <param name="nextSlot">The first of the round to come.</param>
    public void EndRound(long nextSlot)
    {
        long end = nextSlot - PacketKinds.LongestDeadlineSlots;
        for (long slot = Math.Max(0, end - slotsPerRound); slot < end; slot++)
        {
            foreach (PacketKind kind in PacketKinds.All)
            {
                ref (long Offered, long InTime) young = ref _young[PlaceOf(slot, kind)];
                _judged[(int)kind].Offered += young.Offered;
                _judged[(int)kind].InTime += young.InTime;
                young = default;
            }
        }
    }

    private long PlaceOf(long slot, PacketKind kind) => ((slot * Kinds) + (int)kind) % _young.Length;
}
