using IoTRan.Slots.Model;

namespace IoTRan.Slots.Online;

public sealed record SlotPin(string Device, int Slot);

/// <summary>Puts devices in the slots that an operator has chosen, and moves as few others as it takes to stay valid.</summary>
public static class SlotPins
{
    /// <summary>A pin is passed over if its device is not heard, or cannot share the slot with those pinned before it.</summary>
    public static SlotSchedule Onto(SlotProblem problem, SlotSchedule schedule, IReadOnlyList<SlotPin> pins)
    {
        if (pins.Count == 0)
        {
            return schedule;
        }

        Dictionary<string, int> numbers = problem.DeviceIds.Index().ToDictionary(device => device.Item, device => device.Index);
        SlotPin[] heard = [.. pins.Where(pin => numbers.ContainsKey(pin.Device))];
        var table = new SlotTable(problem, heard.Select(pin => pin.Slot + 1).Append(schedule.SlotCount).Max());
        foreach (SlotPin pin in heard)
        {
            PlaceIfItFits(table, numbers[pin.Device], pin.Slot);
        }

        for (int device = 0; device < problem.DeviceCount; device++)
        {
            PlaceIfItFits(table, device, schedule.Slots[device]);
        }

        for (int device = 0; device < problem.DeviceCount; device++)
        {
            for (int slot = 0; table.SlotOf(device) == SlotSchedule.Unplaced; slot++)
            {
                table = slot < table.SlotCount ? table : SlotTable.Of(problem, table.ToSchedule() with { SlotCount = slot + 1 });
                PlaceIfItFits(table, device, slot);
            }
        }

        return table.ToSchedule();
    }

    private static void PlaceIfItFits(SlotTable table, int device, int slot)
    {
        if (slot >= 0 && table.SlotOf(device) == SlotSchedule.Unplaced && table.Fits(device, slot))
        {
            table.Place(device, slot);
        }
    }
}
