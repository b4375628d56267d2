namespace IoTRan.Slots.Model;

/// <summary>A period of <paramref name="SlotCount"/> slots, and each device's. <see cref="ScheduleChecker"/> judges it.</summary>
/// <param name="SlotCount">The paper's Z.</param>
/// <param name="Slots">By the device's number in its <see cref="SlotProblem"/>.</param>
public sealed record SlotSchedule(int SlotCount, int[] Slots)
{
    public const int Unplaced = -1;

    /// <summary>For an imposed number of slots: devices that fit nowhere send all the same, in a random one.</summary>
    public SlotSchedule WithUnplacedAtRandom(Random random) =>
        this with { Slots = Array.ConvertAll(Slots, slot => slot == Unplaced ? random.Next(SlotCount) : slot) };
}
