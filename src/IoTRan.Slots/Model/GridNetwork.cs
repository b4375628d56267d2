using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>The paper's network: a square of cells with a station in the middle of each, and devices strewn evenly.</summary>
public static class GridNetwork
{
    public const double PaperCellM = 20;
    public const int PaperDevicesPerCell = 3;

    private const double StepsPerMetre = 1000;

    /// <summary>Ids count from 0. Sides of 5, 10 and 15 cells give the paper's 75, 300 and 675 devices.</summary>
    public static Deployment Generate(int cellsPerSide, int seed, int? deviceCount = null, double cellM = PaperCellM)
    {
        int cells = cellsPerSide * cellsPerSide;
        var stations = new Site[cells];
        for (int station = 0; station < cells; station++)
        {
            (int row, int column) = Math.DivRem(station, cellsPerSide);
            stations[station] = new Site($"{station}", (column + 0.5) * cellM, (row + 0.5) * cellM);
        }

        var devices = new Site[deviceCount ?? PaperDevicesPerCell * cells];
        var random = new SplitMix((ulong)((seed * 1_000_003L) + devices.Length));
        ulong stepsPerSide = (ulong)Math.Round(cellsPerSide * cellM * StepsPerMetre);
        for (int device = 0; device < devices.Length; device++)
        {
            double x = random.NextBits() % stepsPerSide / StepsPerMetre;
            double y = random.NextBits() % stepsPerSide / StepsPerMetre;
            devices[device] = new Site($"{device}", x, y);
        }

        return new Deployment(stations, devices);
    }
}
