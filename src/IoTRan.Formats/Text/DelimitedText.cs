using System.Text;
using CsvHelper;

namespace IoTRan.Formats;

/// <summary>Cuts text into rows of trimmed fields, at a delimiter that is known. Empty rows are left out.</summary>
internal static class DelimitedText
{
    public static IEnumerable<TableRow> Rows(string text, char delimiter, int firstLine) =>
        Rows(options => CsvReader.Create(Encoding.UTF8.GetBytes(text), options), delimiter, firstLine);

    public static IEnumerable<TableRow> Rows(Stream utf8, char delimiter, int firstLine) =>
        Rows(options => CsvReader.Create(utf8, options, leaveOpen: true), delimiter, firstLine);

    /// <summary>The fields of a single line, for formats that are read as they arrive.</summary>
    public static string[] FieldsOf(string line, char delimiter) =>
        Rows(line, delimiter, firstLine: 1).FirstOrDefault()?.Fields ?? [];

    // Files that were joined keep their byte order marks, and DOS ends a file with Ctrl-Z.
    public static string Trimmed(string text) => text.Trim('\uFEFF', '\u001A', '\u200B').Trim();

    private static IEnumerable<TableRow> Rows(Func<CsvReaderOptions, CsvReader> open, char delimiter, int firstLine)
    {
        bool isAligned = delimiter == ' ';
        long badlyQuotedLine = 0;
        using CsvReader reader = open(new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = !isAligned,
            MaxRecordSize = InputLimits.LineBytes,
            OnMalformedRecord = record => badlyQuotedLine = record.LineNumber,
        });
        while (reader.Read())
        {
            var fields = new string[reader.FieldCount];
            for (int column = 0; column < fields.Length; column++)
            {
                fields[column] = Trimmed(reader.GetString(column));
            }

            // A stray quote is harmless unless it swallows the rows after it.
            bool hasOpenQuote = badlyQuotedLine == reader.LineNumber
                && fields.Any(field => field.Contains('\n'));
            if (Array.Exists(fields, field => field.Length > 0))
            {
                string[] kept = isAligned ? Array.FindAll(fields, field => field.Length > 0) : fields;
                yield return new TableRow(firstLine - 1 + (int)reader.LineNumber, kept, hasOpenQuote);
            }
        }
    }
}
