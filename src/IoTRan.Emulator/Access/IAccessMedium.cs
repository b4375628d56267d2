namespace IoTRan.Emulator.Access;

/// <summary>Carries one slot's packets. All cells send before any listens.</summary>
internal interface IAccessMedium
{
    /// <summary>Gives the packet's number, and its power as it reaches its own station.</summary>
    (int Packet, double PowerMw) Send(int station, int device, int channel);

    /// <summary>A hint that the packet is about to be read.</summary>
    void PrepareToRead(int packet)
    {
    }

    /// <summary>Whether its station can read it, beside so much power from others on its preamble.</summary>
    bool TryRead(int packet, double rivalsMw);
}
