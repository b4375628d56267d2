using IoTRan.Emulator.Devices;

namespace IoTRan.Emulator.Access;

/// <summary>Which preamble each device believes that it has. Orders reach it late, or never.</summary>
internal sealed class PreambleOrders(int devices)
{
    private const int None = CellPreambles.None;

    // A sleeping device listens every 1.28 s, which is LTE's usual paging cycle.
    private const int PagingSlots = 64;

    private static readonly Known Nothing = new(Station: None, Before: None, Ordered: None, FromSlot: 0);

    private readonly Known[] _known = [.. Enumerable.Repeat(Nothing, devices)];

    /// <summary>A device keeps only one station's word, and remembers it if it comes back.</summary>
    public int PreambleOf(int device, int station, long slot) => _known[device] switch
    {
        var known when known.Station != station => None,
        var known => slot >= known.FromSlot ? known.Ordered : known.Before,
    };

    public void PrefetchOf(int device) => Prefetch.Of(in _known[device]);

    /// <summary>The devices that this station has last given a preamble.</summary>
    public IEnumerable<int> OrderedBy(int station) =>
        Enumerable.Range(0, devices).Where(device => _known[device].Station == station);

    public void Send(int station, int device, int preamble, long slot, Downlink downlink, AccessTally tally)
    {
        int ordered = _known[device].Station == station ? _known[device].Ordered : None;
        if (ordered != preamble)
        {
            tally.Moves += ordered != None && preamble != None ? 1 : 0;
            tally.EnergyMj[device] += DeviceEnergy.OrderMj;
            long fromSlot = downlink.Order(slot, PagingSlots) ?? long.MaxValue;
            _known[device] = new Known(station, PreambleOf(device, station, slot), preamble, fromSlot);
        }
    }

    private readonly record struct Known(int Station, int Before, int Ordered, long FromSlot);
}
