namespace IoTRan.Emulator.Access;

/// <summary>
/// What a device's radio spends. The powers are assumed, for a small transceiver that sends at 14 dBm.
/// </summary>
internal static class DeviceEnergy
{
    public const double PacketSeconds = 0.02;

    /// <summary>For the station's beacon, an acknowledgement or an order.</summary>
    public const double ListenMj = 15 * PacketSeconds;

    /// <summary>With the wait for the acknowledgement.</summary>
    public const double SendMj = (150 * PacketSeconds) + ListenMj;

    /// <summary>The device confirms it.</summary>
    public const double OrderMj = ListenMj + SendMj;
}
