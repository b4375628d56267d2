using IoTRan.Radio;

namespace IoTRan.Spectrum.Maps;

/// <summary>The radio environment map: one channel's level between the sensors, on a grid of cells.</summary>
/// <param name="Bounds">The outer edges of the cells.</param>
/// <param name="Columns">Cells from west to east.</param>
/// <param name="Rows">Cells from south to north.</param>
/// <param name="LevelsDbm">At each cell's centre, row by row from the south-west corner.</param>
public sealed record RadioMap(MapBounds Bounds, int Columns, int Rows, double[] LevelsDbm)
{
    public const int MostColumns = 1000;

    // Cells are square, unless the map is so tall that it would need more rows than this.
    private const int MostRowsPerColumn = 2;

    /// <summary>There must be a sensor, and every level must be finite.</summary>
    public static RadioMap Of(
        IReadOnlyList<(Site Site, double Dbm)> sensors, int columns, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns, MostColumns);
        if (sensors.Count == 0 || sensors.Any(sensor => !double.IsFinite(sensor.Dbm)))
        {
            throw new ArgumentException("A map needs at least one sensor, and a finite level from each.", nameof(sensors));
        }

        var bounds = MapBounds.Around([.. sensors.Select(sensor => sensor.Site)]);
        double rowsPerColumn = (bounds.North - bounds.South) * bounds.XPerY / (bounds.East - bounds.West);
        int rows = (int)Math.Clamp(Math.Round(columns * rowsPerColumn), 1, MostRowsPerColumn * columns);
        var map = new RadioMap(bounds, columns, rows, new double[columns * rows]);
        (Position, double)[] placed = [.. sensors.Select(sensor => (sensor.Site.ToPosition(), sensor.Dbm))];
        for (int cell = 0; cell < map.LevelsDbm.Length; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            map.LevelsDbm[cell] = InterpolateDbm(map.CentreOf(cell).ToPosition(), placed);
        }

        return map;
    }

    /// <summary>The mean of the sensors' levels in dBm, weighted by inverse squared distance.</summary>
    public static double InterpolateDbm(Position here, ReadOnlySpan<(Position Position, double Dbm)> sensors)
    {
        // On top of a sensor its weight dwarfs all others, yet stays finite.
        const double LeastSquaredDistanceM2 = 1e-24;
        double weightedDbm = 0;
        double totalWeight = 0;
        foreach ((Position position, double dbm) in sensors)
        {
            double weight = 1 / (here.SquaredDistanceM2(position) + LeastSquaredDistanceM2);
            weightedDbm += weight * dbm;
            totalWeight += weight;
        }

        return weightedDbm / totalWeight;
    }

    /// <summary>The centre of the cell whose level has this index.</summary>
    public Site CentreOf(int cell)
    {
        (int row, int column) = Math.DivRem(cell, Columns);
        double x = double.Lerp(Bounds.West, Bounds.East, (column + 0.5) / Columns);
        double y = double.Lerp(Bounds.South, Bounds.North, (row + 0.5) / Rows);
        return new Site("", Bounds.InDegrees ? Math.IEEERemainder(x, 360) : x, y, Bounds.InDegrees);
    }
}
