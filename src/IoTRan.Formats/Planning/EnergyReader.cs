using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>One sample. Stations count from 0, in the order of their own file. NaN means that the receiver overflowed.</summary>
public readonly record struct EnergyRow(long Round, int Station, int Channel, float Dbm);

/// <summary>Reads round,station,channel,dbm.</summary>
public static class EnergyReader
{
    // Large enough for a clock in microseconds, and exact as a double.
    private const long LastRound = 1L << 53;

    private static readonly BlockColumn Round = new("round", "roundid", "sweep");

    public static BlockColumn Level { get; } = new("dbm", "leveldbm", "powerdbm", "energydbm", "meandbm", "rssidbm", "rssi");

    public static BlockColumn[] Columns => [Round, BlockColumn.Station, BlockColumn.Channel, Level];

    public static FileRows<EnergyRow> Parse(TextInput input, BlockScope scope)
    {
        var table = new BlockTable(input, Columns);
        return table.Read(
            row => new EnergyRow(
                table.WholeNumber(row, Round, LastRound),
                scope.Station(table, row),
                scope.Channel(table, row),
                (float)Dbm(table, row, Level)),
            sample => (sample.Round, sample.Station, sample.Channel),
            "round, station and channel");
    }

    /// <summary>NaN means that the receiver overflowed.</summary>
    public static double Dbm(BlockTable table, TableRow row, BlockColumn column)
    {
        switch (table.Text(row, column).ToLowerInvariant())
        {
            case "nan" or "-nan" or "+nan" or "inf" or "+inf" or "infinity" or "+infinity":
                return double.NaN;
            case "-inf" or "-infinity":
                return Limits.LowestLevelDbm;
        }

        // A logger's -999 for "no reading" must not pass for a quiet channel.
        double dbm = table.Number(row, column, mayHaveThousands: false);
        return dbm is >= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm
            ? dbm
            : throw table.Fault(row, column, $"is not from {Limits.LowestLevelDbm} to {Limits.HighestLevelDbm} dBm.");
    }
}
