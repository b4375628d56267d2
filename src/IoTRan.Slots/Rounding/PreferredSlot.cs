using System.Runtime.CompilerServices;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Rounding;

internal static class PreferredSlot
{
    /// <summary>Places the device in the slot that it likes best of those where it fits. False if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlace(this SlotTable table, int device, ReadOnlySpan<double> preferences)
    {
        int best = SlotSchedule.Unplaced;
        for (int slot = 0; slot < preferences.Length; slot++)
        {
            if ((best == SlotSchedule.Unplaced || preferences[slot] > preferences[best]) && table.Fits(device, slot))
            {
                best = slot;
            }
        }

        if (best != SlotSchedule.Unplaced)
        {
            table.Place(device, best);
        }

        return best != SlotSchedule.Unplaced;
    }
}
