using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>The stations and channels that a table's rows may name. A block is a channel at a station.</summary>
/// <param name="stations">Null with no station file: any id will do, and they are numbered as they come.</param>
/// <param name="channels">How many there are.</param>
public sealed class BlockScope(IReadOnlyList<Site>? stations, int channels)
{
    private readonly Dictionary<string, int> _numbers =
        (stations ?? []).Index().ToDictionary(station => station.Item.Id, station => station.Index);

    private bool _hasMetUnknown;

    public IEnumerable<string> StationIds => _numbers.Keys;

    /// <summary>Its place in the station file.</summary>
    public int Station(BlockTable table, TableRow row)
    {
        if (stations is null)
        {
            _numbers.TryAdd(table.Id(row, BlockColumn.Station), _numbers.Count);
        }

        string id = table.Text(row, BlockColumn.Station);
        if (_numbers.TryGetValue(id, out int station))
        {
            return station;
        }

        // Only the first fault is shown, and the search is too slow for every row.
        bool looksKnown = !_hasMetUnknown && StationIds.Any(known => LookAlikes.DifferInAccentForm(known, id));
        _hasMetUnknown = true;
        string problem = looksKnown
            ? $"only looks like an id in the station file. {LookAlikes.AccentAdvice}"
            : "is not an id in the station file.";
        throw table.Fault(row, BlockColumn.Station, problem, "unknown station");
    }

    public int Channel(BlockTable table, TableRow row) => (int)table.WholeNumber(row, BlockColumn.Channel, most: channels - 1);
}
