namespace IoTRan.Emulator.Access;

/// <summary>Carries one slot's packets. All cells send before any listens.</summary>
internal interface IAccessMedium
{
    /// <summary>Gives the packet's number.</summary>
    int Send(int station, int device, int channel);

    /// <summary>Whether its station can read it, were it alone on its preamble.</summary>
    bool GetsThrough(int packet);
}
