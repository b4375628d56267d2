using IoTRan.Slots.Model;

namespace IoTRan.Slots.Rounding;

/// <summary>What came of one number of slots.</summary>
/// <param name="Schedule">Valid as far as it goes: devices that fitted nowhere are unplaced.</param>
/// <param name="Vectors">What was rounded, by device. With one slot they have no dimensions.</param>
public sealed record Trial(SlotSchedule Schedule, double[][] Vectors)
{
    public bool PlacesAll => !Schedule.Slots.Contains(SlotSchedule.Unplaced);

    /// <summary>The schedule with a random slot for each unplaced device.</summary>
    public SlotSchedule Completed(int seed) => Schedule.WithUnplacedAtRandom(RandomStreams.Unplaced(seed, Schedule.SlotCount));
}
