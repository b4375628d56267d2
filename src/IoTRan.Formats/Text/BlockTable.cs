using System.Globalization;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>A table whose columns are known by name. Its field readers throw a BadLineException for a bad row.</summary>
public sealed class BlockTable
{
    private readonly Dictionary<string, int> _places = [];
    private readonly Dictionary<string, NumberStyle> _styles = [];

    /// <summary>Refuses an input whose header lacks one of the columns.</summary>
    public BlockTable(TextInput input, params BlockColumn[] columns)
        : this(Find(input, columns) ?? throw NoHeader(input, columns), columns)
    {
    }

    /// <param name="table">Has all of the columns.</param>
    /// <param name="columns">Those that will be read.</param>
    public BlockTable(Table table, params BlockColumn[] columns)
    {
        Table = table;
        Array.ForEach(columns, Place);

        // The choice may be meant for another of the command's files.
        foreach (string unmet in ColumnNames.UnmetChoices(table, _places.Keys))
        {
            table.Input.Warn(unmet);
        }
    }

    public Table Table { get; }

    public int HeaderLine => Table.Header.Line;

    private string Name => Table.Input.Name;

    /// <summary>Null unless a header names all the columns. It uses nothing of the input up.</summary>
    public static Table? Find(TextInput input, params BlockColumn[] columns) =>
        Table.Find(input, header => columns.All(column => column.IsIn(header)));

    /// <summary>Null unless a header names enough of the columns for a reader to say which one it lacks.</summary>
    public static Table? FindPartly(TextInput input, BlockColumn[] columns) =>
        Table.Find(input, header => columns.Count(column => column.IsIn(header)) >= 2);

    /// <summary>Also reads those of these columns that the header has.</summary>
    public BlockTable WithOptional(params BlockColumn[] columns)
    {
        Array.ForEach(Array.FindAll(columns, column => column.IsIn(Table.Header.Fields)), Place);
        return this;
    }

    public bool Has(BlockColumn column) => _places.ContainsKey(column.Name);

    /// <summary>Whether the table has an optional column, and the row a value in it.</summary>
    public bool Gives(TableRow row, BlockColumn column) => Has(column) && !RssiCells.IsBlank(Text(row, column));

    /// <summary>Every good row. No two may have the same key, which messages call <paramref name="keyFields"/>.</summary>
    public FileRows<T> Read<T, TKey>(Func<TableRow, T> readRow, Func<T, TKey> keyOf, string keyFields)
        where TKey : notnull
    {
        Dictionary<TKey, int> lines = [];
        T ReadOnce(TableRow row)
        {
            T read = readRow(row);
            return lines.TryAdd(keyOf(read), row.Line) ? read : throw new BadLineException(
                $"fields {keyFields} repeat those of line {lines[keyOf(read)]}.", "repeated");
        }

        return Read(ReadOnce, keyFields);
    }

    /// <summary>Every good row. A row stands for one <paramref name="noun"/>.</summary>
    public FileRows<T> Read<T>(Func<TableRow, T> readRow, string noun)
    {
        List<T> rows = [];
        BadRows badRows = Scan(row => rows.Add(readRow(row)));
        return rows.Count > 0 ? new FileRows<T>(rows, badRows.Count, badRows.Warnings) : throw NoRows(noun);
    }

    /// <summary>The refusal of a table that is only a header. A row stands for one <paramref name="noun"/>.</summary>
    public BadInputException NoRows(string noun) =>
        new($"{Name}, line {HeaderLine}: no rows follow the header. Add one for each {noun}.");

    /// <summary>Hands over each row and keeps none.</summary>
    public BadRows Scan(Action<TableRow> takeRow)
    {
        var badRows = new BadRows(Table.Input);
        long goodRows = 0;
        foreach (TableRow row in Table.Scan())
        {
            try
            {
                takeRow(Table.ShapeFault(row) is { } misshapen ? throw misshapen : row);
                goodRows++;
            }
            catch (BadLineException fault)
            {
                badRows.Add(row.Line, fault);
            }
        }

        badRows.RefuseUnlessSkipped(goodRows);
        return badRows;
    }

    /// <summary>As the file has it.</summary>
    public string WrittenName(BlockColumn column) => Table.WrittenNames[_places[column.Name]];

    public string Text(TableRow row, BlockColumn column) => row[_places[column.Name]];

    public string Id(TableRow row, BlockColumn column)
    {
        string id = Text(row, column);
        return StationValidator.IsUsableId(id)
            ? id
            : throw Fault(row, column, id.Length == 0 ? "is empty. Give an id." : "cannot be an id.");
    }

    public long WholeNumber(TableRow row, BlockColumn column, long most)
    {
        bool isPlain = long.TryParse(Text(row, column), NumberStyles.None, CultureInfo.InvariantCulture, out long plain);
        double number = isPlain ? plain : Number(row, column);
        return double.IsInteger(number) && number >= 0 && number <= most
            ? (long)number
            : throw Fault(row, column, $"is out of range. Give a whole number from 0 to {most}.");
    }

    public double Number(TableRow row, BlockColumn column, bool mayHaveThousands = true) =>
        NumberIn(Text(row, column), row, column, mayHaveThousands);

    /// <summary>From 0 to 1. It is in percent if the value or the column's name has that sign.</summary>
    public double Share(TableRow row, BlockColumn column)
    {
        string text = Text(row, column);
        bool isPercent = text.EndsWith('%') || WrittenName(column).Contains('%');
        double share = NumberIn(text.TrimEnd('%').TrimEnd(), row, column, mayHaveThousands: false) / (isPercent ? 100 : 1);
        return share is >= 0 and <= 1
            ? share
            : throw Fault(row, column, "is no share of time. Give 0 to 1, or a percentage such as 4%.");
    }

    /// <param name="row">The bad one.</param>
    /// <param name="column">Where its fault is.</param>
    /// <param name="problem">Goes on from the field's name and value.</param>
    /// <param name="reason">What it is counted under. Default: that this column is empty, or bad.</param>
    public BadLineException Fault(TableRow row, BlockColumn column, string problem, string? reason = null)
    {
        reason ??= $"{(Text(row, column).Length == 0 ? "no" : "bad")} {column.Name}";
        return BadLineException.InField(WrittenName(column), Text(row, column), problem, reason);
    }

    private static BadInputException NoHeader(TextInput input, BlockColumn[] columns)
    {
        string names = string.Join(',', columns.Select(column => column.Name));
        Table? nearest = columns is [var one, var other]
            ? Table.Find(input, header => header.Length > 1 && (one.IsIn(header) || other.IsIn(header)))
            : FindPartly(input, columns);
        if (nearest is null)
        {
            return Unrecognised.Input(input, $"no header names the columns. Start the file with {names}, or give --header.");
        }

        string missing = columns.First(column => !column.IsIn(nearest.Header.Fields)).Name;
        return new BadInputException($"{input.Name}, line {nearest.Header.Line}: the header has no field \"{missing}\". "
            + $"Start the file with {names}, or give --column {missing}=NAME.");
    }

    private void Place(BlockColumn column)
    {
        int place = column.PlacesIn(Table.Header.Fields) is [int only]
            ? only
            : throw new BadInputException($"{Name}, line {HeaderLine}: {column.Name} is named twice. Remove one.");
        _places[column.Name] = place;
        Table.Input.Layout[$"{column.Name}_column"] = Table.WrittenNames[place];
    }

    private double NumberIn(string text, TableRow row, BlockColumn column, bool mayHaveThousands)
    {
        if (!_styles.TryGetValue(column.Name, out NumberStyle? style))
        {
            _styles[column.Name] = style = StyleOf(column, mayHaveThousands);
        }

        string? problem = style.Read(text, row.Line, out double number);
        return problem is null ? number : throw Fault(row, column, text.Length == 0 ? "is empty." : problem);
    }

    private NumberStyle StyleOf(BlockColumn column, bool mayHaveThousands) =>
        new(Table, Table.Sample.Select(row => Text(row, column)).Distinct(), mayHaveThousands);
}
