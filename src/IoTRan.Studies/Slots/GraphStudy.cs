using IoTRan.Slots;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Rounding;
using IoTRan.Slots.Search;

namespace IoTRan.Studies.Slots;

internal sealed class GraphStudy : Study
{
    private static readonly Sized<int[]> Sides = new([3, 6], [5, 10, 15, 20], [5, 10, 15, 20, 30]);
    private static readonly int[] DevicesPerCell = [2, GridNetwork.PaperDevicesPerCell, 4];

    private static readonly Chart Constraints =
        new("constraints", "The size of the relaxation", "Stations", "Constraints per device");

    private static readonly Chart Neighbours =
        new("neighbours", "The sparsity of the interference graph", "Stations", "Most neighbours of any device");

    private static readonly Chart Bounds =
        new("bounds", "Bounds on the fewest slots", SlotGrid.DevicesLabel, "Slots") { LogFloor = 1 };

    public override string Name => "slots-graph";

    public override string Summary => "How constraints, neighbours and the bounds on slots grow with the network.";

    public override Sized<int> Runs => new(1, 10, 50);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach ((int side, int perCell) in run.Pick(Sides).SelectMany(_ => DevicesPerCell, (side, perCell) => (side, perCell)))
        {
            var grid = new SlotGrid(GridNetwork.Generate(side, run.Seed, perCell * side * side), run);
            string density = $"{perCell} devices a cell";
            int upper = SlotBounds.Upper(grid.Problem);
            var constraints = new RelaxedConstraints(new DevicePairs(grid.Problem), upper);
            yield return Constraints.At(density, side * side, (double)constraints.Count / grid.Devices);
            yield return Neighbours.At(density, side * side, upper - 1);
            if (perCell == GridNetwork.PaperDevicesPerCell)
            {
                SearchResult found =
                    SearchScheduler.Run(
                        grid.Problem, new SearchOptions(PolishSweeps: 0, Seed: run.Seed), run.Cancellation);
                yield return Bounds.At("paper's upper bound", grid.Devices, upper);
                yield return Bounds.At(
                    SlotGrid.LabelOf(SchedulingMethod.Search), grid.Devices, found.Schedule.SlotCount);
                yield return Bounds.At("clique bound (ours)", grid.Devices, found.LowerBound);
                yield return Bounds.At("paper's lower bound", grid.Devices, SlotBounds.Lower(grid.Problem));
            }
        }
    }
}
