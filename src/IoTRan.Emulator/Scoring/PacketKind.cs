namespace IoTRan.Emulator.Scoring;

/// <summary>In falling order of urgency.</summary>
public enum PacketKind
{
    Alarm,
    Periodic,
    Report,
}

/// <summary>One packet, by its station and the slot in which its device had it to send.</summary>
public readonly record struct DevicePacket(int Station, PacketKind Kind, long BornSlot);

public static class PacketKinds
{
    public const int LongestDeadlineSlots = 50;

    public static PacketKind[] All { get; } = Enum.GetValues<PacketKind>();

    /// <summary>From the device to the server. In slots of 20 ms, these are 0.2, 0.5 and 1 s.</summary>
    public static int DeadlineSlots(this PacketKind kind) => kind switch
    {
        PacketKind.Alarm => 10,
        PacketKind.Periodic => 25,
        _ => LongestDeadlineSlots,
    };

    public static string Name(this PacketKind kind) => kind.ToString().ToLowerInvariant();
}
