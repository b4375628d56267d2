using CsvHelper;

namespace IoTRan.Formats;

/// <summary>Writes CSV that is safe to open in a spreadsheet, whatever stations and devices are called.</summary>
public static class CsvText
{
    public static void Write(Stream stream, IEnumerable<IEnumerable<string>> rows)
    {
        using var writer = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (IEnumerable<string> row in rows)
        {
            foreach (string field in row)
            {
                writer.WriteField(Escaped(field));
            }

            writer.EndRecord();
        }
    }

    /// <summary>A field as it was before it was written.</summary>
    public static string Restored(string field) =>
        field is ['\'', ..] && Escaped(field[1..]) == field ? field[1..] : field;

    /// <summary>Puts an apostrophe before what a spreadsheet would run as a formula. A plain number stays as it is.</summary>
    private static string Escaped(string text) => text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && PlainNumber.Read(text) is null
            ? $"'{text}"
            : text;
}
