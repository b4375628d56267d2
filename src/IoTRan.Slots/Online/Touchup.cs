using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Search;

namespace IoTRan.Slots.Online;

/// <summary>A polish for a schedule in use, in which each device that ends up out of its slot in force has a price.</summary>
internal static class Touchup
{
    private const int Sweeps = 8;

    // In units of penalty: a device at its limit has 403, and one with half of its headroom left has 20.
    private const double PricePerMove = 8;

    public static void Run(SlotTable table, int[] slotsInForce, SplitMix random, CancellationToken cancellation)
    {
        var swap = new KempeSwap(table);
        for (int sweep = 0; sweep < Sweeps && table.SlotCount > 1; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int device = 0; device < slotsInForce.Length; device++)
            {
                int slot = random.NextOtherThan(table.SlotOf(device), table.SlotCount);
                double strainAdded = swap.Price(device, slot);
                if (double.IsFinite(strainAdded) && strainAdded + (PricePerMove * MovesAdded(table, swap, slotsInForce)) < 0)
                {
                    swap.Apply();
                }
            }
        }
    }

    // A device that is new, or has had to move already, goes anywhere for nothing.
    private static int MovesAdded(SlotTable table, KempeSwap swap, int[] slotsInForce)
    {
        int added = 0;
        foreach (int device in swap.Chain)
        {
            added += table.SlotOf(device) == slotsInForce[device] ? 1 : swap.SlotAfter(device) == slotsInForce[device] ? -1 : 0;
        }

        return added;
    }
}
