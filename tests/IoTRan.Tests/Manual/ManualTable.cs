using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace IoTRan.Tests.Manual;

internal sealed record ManualTable(ManualCell[] Header, ManualCell[][] Rows)
{
    public static ManualTable Of(Table table)
    {
        ManualCell[][] rows = [.. table.Cast<TableRow>().Select(row => row.Cast<TableCell>().Select(CellOf).ToArray())];
        return new ManualTable(rows[0], rows[1..]);
    }

    private static ManualCell CellOf(TableCell cell)
    {
        Inline[] parts = [.. cell.OfType<LeafBlock>().SelectMany(block => block.Inline?.Descendants<Inline>() ?? [])];
        return new ManualCell(
            string.Concat(parts.Select(part => (part as CodeInline)?.Content ?? (part as LiteralInline)?.ToString())),
            [.. parts.OfType<CodeInline>().Select(code => code.Content)],
            parts.OfType<LinkInline>().FirstOrDefault()?.Url);
    }
}

/// <summary>A cell's text without its markup, the parts that are set as code, and its first link.</summary>
internal sealed record ManualCell(string Text, string[] Code, string? Link);
