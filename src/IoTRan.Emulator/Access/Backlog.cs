using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Access;

/// <summary>A packet that its device has not given up.</summary>
/// <param name="Device">Its number.</param>
/// <param name="Kind">Its class.</param>
/// <param name="BornSlot">When it arose.</param>
internal record struct WaitingPacket(int Device, PacketKind Kind, long BornSlot)
{
    public int Tries { get; set; }

    /// <summary>Of its last try. Once it is decoded that stays, even if the device never learns so.</summary>
    public PacketOutcome Outcome { get; set; }
}

/// <summary>A cell's packets, by the slot of their next try.</summary>
internal sealed class Backlog
{
    /// <summary>LTE's backoff indicator of 160 ms.</summary>
    private const int LongestBackoffSlots = 8;

    // Short enough for an alarm's four tries to fit its deadline.
    private const int AlarmBackoffSlots = 2;

    private const int Turns = LongestBackoffSlots + 1;

    private readonly List<WaitingPacket>[] _lists =
        [.. Enumerable.Range(0, 2 * Turns).Select(_ => new List<WaitingPacket>())];

    public static int DrawBackoffSlots(PacketKind kind, Random random) =>
        1 + random.Next(kind == PacketKind.Alarm ? AlarmBackoffSlots : LongestBackoffSlots);

    public void Add(in WaitingPacket packet, long dueSlot) => DueIn(dueSlot, packet.Kind).Add(packet);

    /// <summary>The caller clears it.</summary>
    public List<WaitingPacket> DueIn(long slot, PacketKind kind) =>
        _lists[(2 * (slot % Turns)) + (kind == PacketKind.Alarm ? 0 : 1)];
}
