using System.Text;
using CsvHelper;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Delimited text as people and spreadsheets save it: with any usual delimiter, titles above, and empty rows.</summary>
internal sealed class Table
{
    private const int MostSampleRows = 5000;

    // Counted from 1: the header's line, or that of the first row if there is no header.
    private readonly int _firstLine;
    private readonly int _offsetInStart;
    private TableRow[]? _records;
    private bool _wasScanned;

    private Table(TextInput input, char delimiter, int firstLine, int offsetInStart, string[] names, bool hasHeader)
    {
        (Input, Delimiter, HasHeader) = (input, delimiter, hasHeader);
        (_firstLine, _offsetInStart) = (firstLine, offsetInStart);
        WrittenNames = names;
        Header = new TableRow(firstLine, ColumnNames.Renamed(names, input.Options));
    }

    public TextInput Input { get; }

    public char Delimiter { get; }

    public bool HasHeader { get; }

    /// <summary>Whether it was made of a JSON file's records, whose numbers have one form.</summary>
    public bool IsJson => _records is not null;

    /// <summary>The columns' names, with those that the user gave a role under that role.</summary>
    public TableRow Header { get; }

    /// <summary>The columns' names as the file has them, for messages.</summary>
    public string[] WrittenNames { get; }

    /// <summary>The first whole rows in the input's start. Looking at them uses nothing up.</summary>
    public IReadOnlyList<TableRow> Sample => field ??= _records ??
    [
        .. DelimitedText.Rows(Input.Start[_offsetInStart..], Delimiter, _firstLine)
            .SkipLast(Input.StartIsAll ? 0 : 1)
            .Skip(HasHeader ? 1 : 0)
            .Take(MostSampleRows),
    ];

    /// <summary>
    /// The table under the first line that passes for its header. Failing that, the whole input under the names that the user
    /// gave, if those pass. Otherwise null. It looks only at the input's start.
    /// </summary>
    public static Table? Find(TextInput input, Func<string[], bool> isHeader)
    {
        bool Passes(string[] names) => isHeader(ColumnNames.Renamed(names, input.Options));

        if (FirstLines(input).FirstOrDefault(line => Passes(line.Row.Fields)) is ({ } header, var delimiter, var offset))
        {
            return new Table(input, delimiter, header.Line, offset, header.Fields, hasHeader: true);
        }

        return input.Options.Header is { } given && Passes(given)
            ? WithoutHeader(input, given, fields => fields.Length >= given.Length)
            : null;
    }

    /// <summary>The table that starts at the first line that passes for one of its rows, or null if none does.</summary>
    public static Table? WithoutHeader(TextInput input, string[] names, Func<string[], bool> isRow) =>
        FirstLines(input).FirstOrDefault(line => isRow(line.Row.Fields)) is ({ } first, var delimiter, var offset)
            ? new Table(input, delimiter, first.Line, offset, names, hasHeader: false)
            : null;

    /// <summary>Of the records of a JSON file, which has been read.</summary>
    public static Table OfRecords(TextInput input, string[] names, TableRow[] records) =>
        new(input, ',', firstLine: 1, offsetInStart: 0, names, hasHeader: true) { _records = records };

    /// <summary>
    /// Reads the input to its end, a row at a time, so only once. It omits empty rows and repeated headers.
    /// </summary>
    public IEnumerable<TableRow> Scan() => _records ?? ScanText();

    /// <summary>Null if the row fits the header. A field too many or too few would shift the others unnoticed.</summary>
    public BadLineException? ShapeFault(TableRow row)
    {
        if (row.Fault is not null)
        {
            return row.Fault;
        }

        if (row.HasOpenQuote)
        {
            return new BadLineException("a quote is never closed. Close it or remove it.", "unclosed quote");
        }

        int named = Header.Filled;
        if (row.Fields.Length >= named && row.Filled <= Header.Fields.Length)
        {
            return null;
        }

        string problem = $"the header has {named} fields, and this row {row.Fields.Length}.";
        return row.Fields.Length < named
            ? new BadLineException(problem, "too few fields")
            : new BadLineException($"{problem} Put quotes around a value that contains '{Delimiter}'.", "too many fields");
    }

    private static IEnumerable<(TableRow Row, char Delimiter, int Offset)> FirstLines(TextInput input)
    {
        string text = input.Start;
        for (int line = 1, start = 0, end; line <= InputLimits.LinesAboveHeader && start < text.Length; line++, start = end + 1)
        {
            end = text.IndexOf('\n', start) is >= 0 and int found ? found : text.Length;
            string written = text[start..end];

            // The start's last line may be cut short, and a line of JSON may name fields as a header does.
            bool isCut = end == text.Length && !input.StartIsAll;
            if (isCut || written.Contains("\":", StringComparison.Ordinal) || written.Contains('\0'))
            {
                continue;
            }

            IEnumerable<char> delimiters =
                input.Options.Delimiter is char chosen ? [chosen] : DelimiterNames.All.Values.Where(written.Contains);
            foreach (char delimiter in delimiters.DefaultIfEmpty(','))
            {
                if (written.AsSpan().Count(delimiter) < InputLimits.Columns
                    && DelimitedText.FieldsOf(written, delimiter) is [_, ..] fields)
                {
                    yield return (new TableRow(line, fields), delimiter, start);
                }
            }
        }
    }

    private IEnumerable<TableRow> ScanText()
    {
        if (_wasScanned)
        {
            throw new InvalidOperationException("An input can be read only once.");
        }

        _wasScanned = true;
        if (Input.HasMoreLinesThan(InputLimits.Rows))
        {
            throw TooManyRows();
        }

        Input.Layout["delimiter"] = DelimiterNames.Of(Delimiter);
        Input.Layout["header"] = HasHeader ? $"line {_firstLine}" : "none";

        // A title may have a lone quote, so it must not reach the CSV parser.
        Input.Text.Utf8.ReadExactly(new byte[Encoding.UTF8.GetByteCount(Input.Start.AsSpan(0, _offsetInStart))]);
        int line = _firstLine;
        var ending = new CutEnding();
        using IEnumerator<TableRow> rows = DelimitedText.Rows(Input.Text.Utf8, Delimiter, _firstLine).GetEnumerator();
        while (MoveNext(rows, line))
        {
            TableRow row = rows.Current;
            line = row.Line;
            if (!HasHeader || !row.Fields.AsSpan().SequenceEqual(WrittenNames))
            {
                ending.Add(row);
                yield return line <= InputLimits.Rows ? row : throw TooManyRows();
            }
        }

        ending.WarnIfCut(Input);
    }

    private bool MoveNext(IEnumerator<TableRow> rows, int lastLine)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (CsvFormatException)
        {
            throw new BadInputException(
                $"{Input.Name}, after line {lastLine}: a row is longer than {InputLimits.LineBytes >> 20} MB. "
                + "Look for a quote that is never closed.");
        }
    }

    private BadInputException TooManyRows() => InputLimits.Passed(Input.Name, $"{InputLimits.Rows} rows");
}
