using System.Text;

namespace IoTRan.Formats;

/// <summary>What a user has said about how to read files. Null leaves a matter to the file.</summary>
public sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    /// <summary>What the file name "-" stands for.</summary>
    public Func<Stream> OpenStandardInput { get; init; } = Console.OpenStandardInput;

    /// <summary>Leaves malformed records out and counts them, instead of refusing their file.</summary>
    public bool SkipBad { get; init; }

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The columns of a table that has no header.</summary>
    public string[]? Header { get; init; }

    /// <summary>Each has a column of the file read as if its name were the role's.</summary>
    public IReadOnlyList<(string Role, string Name)> Columns { get; init; } = [];

    public PositionUnit? Unit { get; init; }

    public bool Chooses(string role) => Columns.Any(choice => ColumnNames.Plain(choice.Role) == role);
}
