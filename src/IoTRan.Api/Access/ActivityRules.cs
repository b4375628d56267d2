using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>What a window of activity must be like. The feed and the silo both check it.</summary>
public static class ActivityRules
{
    public const uint MostSlots = 1_000_000_000;

    private const int MostBytes = 8 << 20;

    /// <summary>The first thing that is wrong, or null.</summary>
    public static string? FaultOf(Activity activity)
    {
        if (activity.Slots is 0 or > MostSlots)
        {
            return $"activity.slots: {activity.Slots} is out of range. Give the window's length, from 1 to {MostSlots}.";
        }

        if (activity.CalculateSize() > MostBytes)
        {
            return $"activity: the window takes more than {MostBytes >> 20} MB. Send it as several shorter ones.";
        }

        foreach ((int index, ActiveSlot active) in activity.Active.Index())
        {
            if (active.Slot >= activity.Slots)
            {
                return $"activity.active[{index}].slot: {active.Slot} is outside the window. Give 0 to {activity.Slots - 1}.";
            }

            if (active.Devices.Select(DeviceIds.FaultOf).FirstOrDefault(fault => fault is not null) is { } badId)
            {
                return $"activity.active[{index}].devices: {badId}";
            }
        }

        return null;
    }
}
