namespace IoTRan.Formats;

/// <summary>Whether a channel really is busy at a station. Stations count from 0, in the order of their own file.</summary>
public readonly record struct TruthRow(int Station, int Channel, bool IsBusy);

/// <summary>Reads station,channel,busy.</summary>
public static class TruthReader
{
    public const string NeitherBusyNorFree = "is neither busy nor free. Give 1 or 0.";

    public static BlockColumn Busy { get; } = new("busy", "isbusy", "occupied");

    public static BlockColumn[] Columns => [BlockColumn.Station, BlockColumn.Channel, Busy];

    public static FileRows<TruthRow> Parse(TextInput input, BlockScope scope)
    {
        var table = new BlockTable(input, Columns);
        return table.Read(
            row => new TruthRow(scope.Station(table, row), scope.Channel(table, row), IsBusy(table, row)),
            block => (block.Station, block.Channel),
            "station and channel");
    }

    /// <summary>Null if the text says neither.</summary>
    public static bool? IsBusy(string text) => text.ToLowerInvariant() switch
    {
        "1" or "1.0" or "1,0" or "busy" or "true" or "yes" or "y" => true,
        "0" or "0.0" or "0,0" or "free" or "false" or "no" or "n" => false,
        _ => null,
    };

    private static bool IsBusy(BlockTable table, TableRow row) =>
        IsBusy(table.Text(row, Busy)) ?? throw table.Fault(row, Busy, NeitherBusyNorFree);
}
