namespace IoTRan.WebConsole.Map;

/// <summary>A radio environment map as a byte for each cell: its place on the ramp of colours.</summary>
internal sealed class HeatLayer(GetRadioMapResponse grid)
{
    private const int StepDb = 5;

    public double LeastDbm { get; } = StepDb * Math.Floor(grid.Dbm.Min() / StepDb);

    public double MostDbm => Math.Max(StepDb * Math.Ceiling(grid.Dbm.Max() / StepDb), LeastDbm + (2 * StepDb));

    public object ForPage()
    {
        double rangeDb = MostDbm - LeastDbm;
        byte[] levels = [.. grid.Dbm.Select(dbm => (byte)(byte.MaxValue * (dbm - LeastDbm) / rangeDb))];
        return new { grid.LeastX, grid.LeastY, grid.GreatestX, grid.GreatestY, grid.Columns, grid.Rows, levels };
    }
}
