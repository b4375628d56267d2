using IoTRan.Slots;
using IoTRan.Slots.Model;

namespace IoTRan.Studies.Slots;

internal sealed class ErrorStudy : Study
{
    private static readonly Sized<int[]> Sides = new([6], [5, 10, 15], [5, 10, 15]);

    private static readonly Chart Errors =
        new("error", "Every method in as many slots as sig-sdp needs", SlotGrid.DevicesLabel, SlotGrid.ErrorLabel)
        {
            LogFloor = SlotGrid.LeastError,
        };

    public override string Name => "slots-error";

    public override string Summary => "Packet errors when all methods get the same number of slots.";

    public override Sized<int> Runs => new(1, 8, 60);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (SlotGrid grid in run.Pick(Sides).Select(side => SlotGrid.Of(side, run)))
        {
            SlotSchedule paper = grid.Schedule(SchedulingMethod.SigSdp);
            foreach (SchedulingMethod method in grid.Methods)
            {
                SlotSchedule schedule =
                    method == SchedulingMethod.SigSdp ? paper : grid.Schedule(method, paper.SlotCount);
                yield return Errors.At(SlotGrid.LabelOf(method), grid.Devices, grid.Score(schedule).MeanError);
            }
        }
    }
}
