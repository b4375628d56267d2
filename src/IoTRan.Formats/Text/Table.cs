using System.Text;
using CsvHelper;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Delimited text as people and spreadsheets save it: with any usual delimiter, titles above, and empty rows.</summary>
public sealed class Table
{
    private const int MostSampleRows = 5000;
    private const int MostCandidates = 12;
    private const int RowsJudged = 20;

    private readonly int _offsetInStart;
    private TableRow[]? _records;

    private Table(TextInput input, FirstLine first, string[] names, bool hasHeader)
    {
        Input = input;
        Delimiter = first.Delimiter;
        HasHeader = hasHeader;
        WrittenNames = names;
        Header = new TableRow(first.Row.Line, ColumnNames.Renamed(names, input.Options));
        _offsetInStart = first.Offset;
    }

    public TextInput Input { get; }

    public char Delimiter { get; }

    /// <summary>If not, the <see cref="Header"/> has the first row's line.</summary>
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
        .. DelimitedText.Rows(Input.Start[_offsetInStart..], Delimiter, Header.Line)
            .SkipLast(Input.StartIsAll ? 0 : 1)
            .Skip(HasHeader ? 1 : 0)
            .Take(MostSampleRows),
    ];

    /// <summary>Each column's place.</summary>
    public IEnumerable<int> Places => Enumerable.Range(0, Header.Fields.Length);

    /// <summary>The first of the <see cref="Candidates"/>, or null.</summary>
    public static Table? Find(TextInput input, Func<string[], bool> isHeader) =>
        Candidates(input, isHeader).FirstOrDefault();

    /// <summary>
    /// The tables under the first few lines that pass for a header, of which some may be titles. Then the whole input
    /// under the names that the user gave, if those pass. It looks only at the input's start.
    /// </summary>
    public static IEnumerable<Table> Candidates(TextInput input, Func<string[], bool> isHeader)
    {
        bool Passes(string[] names) => isHeader(ColumnNames.Renamed(names, input.Options));

        IEnumerable<Table> underGivenNames = input.Options.Header is { } given && Passes(given)
            ? WithoutHeader(input, given, fields => fields.Length >= given.Length).Take(1)
            : [];
        return FirstLines(input)
            .Where(line => Passes(line.Row.Fields))
            .Select(line => new Table(input, line, line.Row.Fields, hasHeader: true))
            .Concat(underGivenNames)
            .Take(MostCandidates);
    }

    /// <summary>The tables that start at the first few lines that pass for a row.</summary>
    public static IEnumerable<Table> WithoutHeader(TextInput input, string[] names, Func<string[], bool> isRow) =>
        FirstLines(input)
            .Where(line => isRow(line.Row.Fields))
            .Select(line => new Table(input, line, names, hasHeader: false))
            .Take(MostCandidates);

    /// <summary>Of the records of a JSON file, which has been read.</summary>
    public static Table OfRecords(TextInput input, string[] names, TableRow[] records) =>
        new(input, new(new TableRow(1, names), ',', Offset: 0), names, hasHeader: true) { _records = records };

    /// <summary>
    /// Reads the input to its end, a row at a time, so only once. It omits empty rows and repeated headers.
    /// </summary>
    public IEnumerable<TableRow> Scan() => _records ?? ScanText();

    /// <summary>Whether at least half of the first rows are so.</summary>
    public bool Mostly(Func<TableRow, bool> holds) =>
        Sample.Count > 0 && 2 * Sample.Take(RowsJudged).Count(holds) >= Math.Min(RowsJudged, Sample.Count);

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

    private static IEnumerable<FirstLine> FirstLines(TextInput input)
    {
        int offset = 0;
        foreach ((int index, string written) in input.FirstLines.Index())
        {
            int start = offset;
            offset += written.Length + 1;

            // The start's last line may be cut short, and a line of JSON may name fields as a header does.
            bool isCut = offset > input.Start.Length && !input.StartIsAll;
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
                    yield return new FirstLine(new TableRow(index + 1, fields), delimiter, start);
                }
            }
        }
    }

    private IEnumerable<TableRow> ScanText()
    {
        if (Input.HasMoreLinesThan(InputLimits.Rows))
        {
            throw TooManyRows();
        }

        Input.Layout["delimiter"] = DelimiterNames.Of(Delimiter);
        Input.Layout["header"] = HasHeader ? $"line {Header.Line}" : "none";

        // A title may have a lone quote, so it must not reach the CSV parser.
        Input.Text.Utf8.ReadExactly(new byte[Encoding.UTF8.GetByteCount(Input.Start.AsSpan(0, _offsetInStart))]);
        int line = Header.Line;
        var ending = new TruncationCheck();
        using IEnumerator<TableRow> rows = DelimitedText.Rows(Input.Text.Utf8, Delimiter, Header.Line).GetEnumerator();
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

    private sealed record FirstLine(TableRow Row, char Delimiter, int Offset);
}
