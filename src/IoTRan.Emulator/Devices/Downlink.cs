namespace IoTRan.Emulator.Devices;

/// <summary>
/// One station's way to its devices. Beside the acknowledgements, a slot has room for a few orders. They wait their
/// turn, and one that is lost is sent again, but not for ever.
/// </summary>
/// <param name="lossChance">Of each message, an acknowledgement too.</param>
/// <param name="random">Decides which are lost.</param>
internal sealed class Downlink(double lossChance, Random random)
{
    /// <summary>Of 100 bits each, in half of a slot's 800.</summary>
    public const int OrdersPerSlot = 4;

    private const int MostTries = 4;

    private double _freeAtSlot;

    /// <summary>The slots' worth of room for orders that has been taken.</summary>
    public double UsedSlots { get; private set; }

    public long Orders { get; private set; }

    /// <summary>Those that never arrived.</summary>
    public long LostOrders { get; private set; }

    public bool Loses() => lossChance > 0 && random.NextDouble() < lossChance;

    /// <summary>Tells all devices of a new list of channels or barring, which takes a slot's room.</summary>
    public void Broadcast(long nowSlot) => Occupy(nowSlot, slots: 1);

    /// <summary>The slot from which the device obeys, or null if it never hears.</summary>
    /// <param name="nowSlot">When the order is given.</param>
    /// <param name="listensEverySlots">How often the device can be reached.</param>
    public long? Order(long nowSlot, int listensEverySlots)
    {
        Orders++;
        long waitedSlots = random.Next(listensEverySlots);
        for (int tries = 0; tries < MostTries; tries++)
        {
            Occupy(nowSlot, 1.0 / OrdersPerSlot);
            if (!Loses())
            {
                return (long)Math.Ceiling(_freeAtSlot) + waitedSlots;
            }

            waitedSlots += listensEverySlots;
        }

        LostOrders++;
        return null;
    }

    public void EndWarmUp()
    {
        UsedSlots = 0;
        Orders = 0;
        LostOrders = 0;
    }

    private void Occupy(long nowSlot, double slots)
    {
        _freeAtSlot = Math.Max(_freeAtSlot, nowSlot) + slots;
        UsedSlots += slots;
    }
}
