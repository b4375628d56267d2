namespace IoTRan.Cli;

/// <summary>Pieces of the readable summaries.</summary>
internal static class Summaries
{
    /// <summary>Such as "0, 3-7", or "none".</summary>
    public static string Ranges(IEnumerable<uint> channels)
    {
        // Within a run, a channel and its place in the list rise together.
        string[] runs =
        [
            .. channels.Order().Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"),
        ];
        return runs.Length == 0 ? "none" : string.Join(", ", runs);
    }

    public static IEnumerable<string> Columns(string[] header, IEnumerable<string[]> rows)
    {
        string[][] all = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => all.Max(row => row[column].Length))];
        return all.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }
}
