using IoTRan.Emulator.Periodic;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Studies.Slots;

internal static class RandomWalk
{
    /// <summary>The paper's network after each step of its devices, without end.</summary>
    public static IEnumerable<Deployment> Of(int side, int seed, double stepM, int stayRounds = 0)
    {
        Deployment grid = GridNetwork.Generate(side, seed);
        var area = new WalkArea(grid.Stations, GridNetwork.PaperCellM);
        var walkers = new Walkers(area, grid.Devices.Count, stepM, stayRounds, Seeds.Stream(seed));
        for (; ; walkers.Step())
        {
            yield return grid with { Devices = walkers.Places };
        }
    }
}
