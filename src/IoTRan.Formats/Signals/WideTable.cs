using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>A row of a wide table: its id or else its number, and what was heard under which column's id.</summary>
public sealed record WideRow(string Id, TableRow Row, List<(string Column, double Dbm)> Heard);

/// <summary>A table with a row for each device and a column for each station, or the other way round.</summary>
public sealed class WideTable(Table table, int[] columns, SignalSettings settings)
{
    private const int MostNamed = 5;

    public Table Table => table;

    public long NotHeard { get; private set; }

    /// <summary>Its only readings are under a name such as "rssi", so it is a long table that lacks a column.</summary>
    public bool SeemsLong => !columns.Except(LongTableReader.LevelPlaces(table.Header.Fields)).Any(HasAReading);

    private int SignalColumns => columns.Length;

    private bool NamesStations => !WideColumns.Device.IsIn(table.Header.Fields) && WideColumns.Station.IsIn(table.Header.Fields);

    /// <summary>Null unless so many columns hold signal strengths. It uses nothing up.</summary>
    public static WideTable? Find(TextInput input, SignalSettings settings, int leastColumns)
    {
        static bool MayBeHeader(string[] fields) =>
            fields.Count(field => field.Length > 0) >= 2 && !fields.Any(IsMeasurement);

        // Under a title, the real header would be the first row.
        return Table.Candidates(input, MayBeHeader)
            .Where(table => table.Mostly(row => table.ShapeFault(row) is null)
                && table.Sample[0].Fields.Any(cell => RssiCells.Roughly(cell) is not null || RssiCells.IsBlank(cell)))
            .Select(table => new WideTable(table, WideColumns.OfSignals(table), settings))
            .FirstOrDefault(wide => wide.SignalColumns >= leastColumns);
    }

    public static WideTable Open(TextInput input, SignalSettings settings) => Find(input, settings, leastColumns: 1)
        ?? throw Unrecognised.Input(input, "no column holds signal strengths. Give a header, and below it levels in dBm.");

    public SignalReadings Read()
    {
        // Numbers made up for the rows could pass for the columns' ids.
        if (settings.AreLinks && IdColumn() is null)
        {
            throw new BadInputException($"{table.Input.Name}: no table of links between stations, as no column names its rows.\n"
                + "Give station,neighbour,dbm, or name that column with --column station=NAME.");
        }

        bool rowsAreStations = NamesStations != settings.IsTransposed;
        table.Input.Layout["rows"] = rowsAreStations ? "stations" : "devices";
        var readings = new SignalReadings(table.Input.Name, settings.AssumedPowerDbm);
        Scan(row =>
        {
            foreach ((string column, double dbm) in row.Heard)
            {
                (string device, string station) = rowsAreStations ? (column, row.Id) : (row.Id, column);
                if (settings.Stations.Match(station))
                {
                    readings.Add(device, station, dbm);
                }
                else
                {
                    table.Input.Skip(
                        row.Row.Line, new($"{UserText.Quote(station)} is not among --only-stations.", "other station"));
                }
            }

            if (!rowsAreStations)
            {
                readings.AddSent(row.Id, frames: 1);
            }
            else if (settings.AreLinks)
            {
                readings.AddStation(row.Id);
            }
            else if (settings.Stations.Match(row.Id))
            {
                readings.AddScan(row.Id);
            }
        });
        foreach (string id in ColumnIds())
        {
            if (rowsAreStations)
            {
                readings.AddDevice(id);
            }
            else if (settings.AreLinks)
            {
                readings.AddStation(id);
            }
        }

        readings.NotHeard = NotHeard;
        return readings;
    }

    public void Scan(Action<WideRow> takeRow)
    {
        string[] ids = ColumnIds();
        int? idColumn = IdColumn();
        NoteLayout(idColumn);
        var cells = new RssiCells(
            table, WideColumns.RowsToJudge(table).SelectMany(row => columns.Select(column => row[column])), settings.NotHeard);
        int rows = 0;
        new BlockTable(table).Scan(row =>
        {
            rows++;
            string id = idColumn is { } column ? row[column] : $"{rows}";
            takeRow(StationValidator.IsUsableId(id)
                ? new WideRow(id, row, ReadCells(row, ids, cells))
                : throw Fault(row, idColumn!.Value, "cannot be an id.", "bad id"));
        }).WarnOfSkipped();
    }

    // Stations may be numbered, but not like this. Each row that passes for a header costs a look at the whole sample.
    private static bool IsMeasurement(string field) => RssiCells.Roughly(field) is { } number
        ? number < 0 || field.AsSpan().ContainsAny('.', ',') || CountedTime.OfUnix(field) is not null
        : TimeText.IsDate(field);

    private List<(string, double)> ReadCells(TableRow row, string[] ids, RssiCells cells)
    {
        List<(string, double)> heard = [];
        List<int> nearMisses = [];
        foreach ((int place, int column) in columns.Index())
        {
            switch (cells.Read(row[column], row.Line, out double dbm))
            {
                case CellKind.Reading:
                    heard.Add((ids[place], dbm));
                    break;
                case CellKind.NearMarker:
                    nearMisses.Add(column);
                    break;
                case CellKind.Malformed:
                    throw Fault(row, column, RssiCells.Advice, "bad rssi");
            }
        }

        NotHeard += columns.Length - heard.Count - nearMisses.Count;
        foreach (int column in nearMisses)
        {
            table.Input.Skip(row.Line, Fault(row, column, "is taken for \"not heard\".", RssiCells.NearMarkerReason));
        }

        return heard;
    }

    private bool HasAReading(int column) => WideColumns.RowsToJudge(table).Any(row => WideColumns.IsReading(row[column]));

    private string[] ColumnIds()
    {
        string[] ids = Array.ConvertAll(columns, column => WideColumns.IdOf(table.Header[column]));
        HashSet<string> seen = [];
        return Array.Find(ids, id => !seen.Add(id) || !StationValidator.IsUsableId(id)) is { } odd
            ? throw new BadInputException($"{table.Input.Name}, line {table.Header.Line}: "
                + $"{UserText.Quote(odd)} names two columns, or cannot be an id. Rename it.")
            : ids;
    }

    // Failing a known name, a first column of words, as in a matrix whose corner is empty.
    private int? IdColumn() => (NamesStations ? WideColumns.Station : WideColumns.Device).PlacesIn(table.Header.Fields) switch
    {
        [int named, ..] => named,
        _ when columns[0] > 0 && table.Mostly(row => row[0].Any(char.IsLetter) && !TimeText.IsDate(row[0])) => 0,
        _ when columns[0] > 0 && settings.AreLinks && table.Mostly(row => table.Header.Fields.Contains(row[0])) => 0,
        _ => null,
    };

    private void NoteLayout(int? idColumn)
    {
        table.Input.Layout["id_column"] = idColumn is { } id ? table.WrittenNames[id] : "none, so rows are numbered from 1";
        table.Input.Layout["signal_columns"] = $"{columns.Length}";
        int[] others = [.. Enumerable.Range(0, table.Header.Filled).Except([.. columns, idColumn ?? -1])];
        table.Input.Layout["other_columns"] = $"{others.Length}";
        int[] doubtful = Array.FindAll(others, HasAReading);
        if (doubtful.Length > 0)
        {
            IEnumerable<string> names = doubtful.Take(MostNamed).Select(column => UserText.Quote(table.WrittenNames[column]));
            string rest = doubtful.Length > MostNamed ? $" and {doubtful.Length - MostNamed} more" : "";
            table.Input.Warn($"{table.Input.Name}: not taken for signal strengths: {string.Join(", ", names)}{rest}. "
                + "If one is, give --column NAME_rssi=NAME.");
        }
    }

    private BadLineException Fault(TableRow row, int column, string problem, string reason) =>
        BadLineException.InField(table.WrittenNames[column], row[column], problem, reason);
}
