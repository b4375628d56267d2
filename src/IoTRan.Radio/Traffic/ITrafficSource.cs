namespace IoTRan.Radio.Traffic;

/// <summary>Makes up which event-driven devices are active, slot by slot.</summary>
public interface ITrafficSource
{
    int Devices { get; }

    /// <summary>The active devices of one slot, rising. Slots are independent.</summary>
    int[] DrawSlot(Random random);
}
