using IoTRan.Slots;
using IoTRan.Slots.Model;

namespace IoTRan.Studies.Slots;

internal sealed class CountStudy : Study
{
    private static readonly Sized<int[]> Sides = new([3], [5, 10, 15], [5, 10, 15]);

    private static readonly Chart Slots =
        new("slots", "The fewest slots that each method finds", SlotGrid.DevicesLabel, "Slots");

    private static readonly Chart Above = new(
        "above-target", "Each method in its own slots", SlotGrid.DevicesLabel, "Devices that miss an error of 1e-5 (%)");

    public override string Name => "slots-count";

    public override string Summary => "The slots that each method needs, and the devices that then miss their error target.";

    public override Sized<int> Runs => new(1, 4, 30);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (SlotGrid grid in run.Pick(Sides).Select(side => SlotGrid.Of(side, run)))
        {
            foreach (SchedulingMethod method in grid.Methods)
            {
                SlotSchedule schedule = grid.Schedule(method);
                yield return Slots.At(SlotGrid.LabelOf(method), grid.Devices, schedule.SlotCount);
                yield return Above.At(
                    SlotGrid.LabelOf(method), grid.Devices, 100 * grid.Score(schedule).ShareAboveTarget);
            }
        }
    }
}
