using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Refuses a file with a malformed row, or, when the user asks, leaves such rows out and counts them.</summary>
public sealed class BadRows(TextInput input)
{
    // Enough to tell a slip from the wrong file, without reading all of a long one.
    private const int MostCountedBeforeRefusal = 1000;

    private string? _first;

    public int Count { get; private set; }

    public IReadOnlyList<string> Warnings =>
        Count == 0 ? [] : [$"{_first} Skipped{(Count == 1 ? "" : $", with {Count - 1} more bad after it")}."];

    public void Add(long line, BadLineException fault)
    {
        Count++;
        _first ??= $"{input.Name}, line {line}: {fault.Message}";
        input.Skip(line, fault);
        if (Count >= MostCountedBeforeRefusal && !input.Options.SkipBad)
        {
            throw new BadInputException(
                $"{_first}\n{Count} rows or more are bad. Mend them, or give --skip-bad to leave them out.");
        }
    }

    /// <summary>Adds the <see cref="Warnings"/> to the input's.</summary>
    public void WarnOfSkipped()
    {
        foreach (string warning in Warnings)
        {
            input.Warn(warning);
        }
    }

    public void RefuseUnlessSkipped(long goodRows)
    {
        if (Count == 0 || (input.Options.SkipBad && goodRows > 0))
        {
            return;
        }

        string advice = (goodRows, Count) switch
        {
            (0, _) => "No row of the file can be used.",
            (_, 1) => "Mend the row, or give --skip-bad to leave it out.",
            _ => $"{Count} rows are bad. Mend them, or give --skip-bad to leave them out.",
        };
        throw new BadInputException($"{_first}\n{advice}");
    }
}
