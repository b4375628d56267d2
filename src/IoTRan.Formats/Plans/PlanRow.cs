namespace IoTRan.Formats;

/// <summary>A row of a plan's table, or the same fields from its JSON, so that one reader serves both.</summary>
public abstract class PlanRow
{
    private const int LargestWhole = 1_000_000_000;

    /// <summary>How tools write a value that does not exist.</summary>
    private static readonly HashSet<string> Blanks =
        new(["", "-", "na", "n/a", "nan", "none", "null", "<na>"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Empty if there is no such column.</summary>
    public abstract string Text(BlockColumn column);

    /// <summary>The problem goes on from the field's name and value.</summary>
    public abstract Exception Fault(BlockColumn column, string problem);

    /// <summary>Null if it is blank.</summary>
    public string? Given(BlockColumn column) => Blanks.Contains(Text(column)) ? null : Text(column);

    /// <summary>For quantities below 1,000. Null if it is blank.</summary>
    public double? Number(BlockColumn column) => Given(column) is null ? null : ReadNumber(column, mayHaveThousands: false);

    /// <summary>Null if it is blank. Whether it is in range is for the checker to say.</summary>
    public int? Whole(BlockColumn column) => Given(column) is null ? null : ReadNumber(column, mayHaveThousands: true) switch
    {
        >= -LargestWhole and <= LargestWhole and double number when double.IsInteger(number) => (int)number,
        _ => throw Fault(column, $"will not do. Give a whole number up to {LargestWhole}."),
    };

    /// <summary>For a value that holds for the whole plan, and may stand in any of its rows.</summary>
    public T? Agreed<T>(BlockColumn column, T? here, T? earlier)
        where T : struct => here is null || earlier is null || here.Equals(earlier)
            ? here ?? earlier
            : throw Fault(column, $"differs from the {earlier} of an earlier row. Give one value.");

    protected abstract double ReadNumber(BlockColumn column, bool mayHaveThousands);
}
