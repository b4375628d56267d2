using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Says why an input is not what was looked for.</summary>
public static class Unrecognised
{
    public const string NotText =
        "not text. Give CSV or JSON, plain or gzipped. For UTF-16 with no byte order mark, give --encoding utf-16.";

    /// <summary>Names what is wrong with it in any format. If nothing is, it gives <paramref name="otherwise"/>.</summary>
    public static BadInputException Input(TextInput input, string otherwise)
    {
        string problem = input.FirstLines switch
        {
            _ when input.Text.IsDamaged => DecodedText.Damaged,
            _ when input.StartIsAll && string.IsNullOrWhiteSpace(input.Start) => $"empty, so {otherwise}",
            _ when input.Start.Contains('\0') => NotText,
            [_] when !input.StartIsAll => $"its first line is longer than {InputLimits.StartBytes >> 10} KB. Check the file.",
            [['`', '`', '`', ..], var next, ..] when JsonStart.Opens(next) => "JSON in a Markdown fence. Remove the ``` lines.",
            _ when IsNestedTooDeep(input.Start) => $"its brackets are nested more than {InputLimits.JsonDepth} deep. Check it.",
            _ when input.FirstLines.Any(HasTooManyColumns) => $"more than {InputLimits.Columns} columns. Remove some.",
            _ when input.FirstLines.Select(FaultAsSweep).FirstOrDefault(fault => fault is not null) is { } fault =>
                $"its rows start as a sweep's do, but one is {fault} Decimal commas need semicolons "
                + "between the fields. If it is another table, give --header.",
            _ => otherwise,
        };
        return new BadInputException($"{input.Name}: {problem}");
    }

    private static string? FaultAsSweep(string line) =>
        SweepRowParser.Resembles(line) && SweepRowParser.FaultOf(line) is { Reason: "too long" } fault
            ? fault.Message
            : null;

    private static bool IsNestedTooDeep(string text)
    {
        int depth = 0;
        foreach (char mark in text)
        {
            depth += mark switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
            if (depth > InputLimits.JsonDepth)
            {
                return true;
            }
        }

        return false;
    }

    private static bool HasTooManyColumns(string line) =>
        DelimiterNames.All.Values.Any(delimiter => line.AsSpan().Count(delimiter) >= InputLimits.Columns);
}
