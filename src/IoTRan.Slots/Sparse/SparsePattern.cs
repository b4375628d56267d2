namespace IoTRan.Slots.Sparse;

/// <summary>
/// Where a symmetric matrix may be non-zero besides its diagonal. Each such pair of indices is numbered once, and has two
/// entries, one in the row of each.
/// </summary>
public sealed class SparsePattern
{
    /// <param name="size">The number of rows.</param>
    /// <param name="pairs">Each pair once, in the order that numbers them.</param>
    public SparsePattern(int size, (int First, int Second)[] pairs)
    {
        Pairs = pairs;
        RowStart = new int[size + 1];
        foreach ((int first, int second) in pairs)
        {
            RowStart[first + 1]++;
            RowStart[second + 1]++;
        }

        for (int row = 0; row < size; row++)
        {
            RowStart[row + 1] += RowStart[row];
        }

        ColumnOfEntry = new int[2 * pairs.Length];
        PairOfEntry = new int[2 * pairs.Length];
        int[] nextEntry = RowStart[..size];
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int first, int second) = pairs[pair];
            Enter(nextEntry[first]++, second, pair);
            Enter(nextEntry[second]++, first, pair);
        }
    }

    public int Size => RowStart.Length - 1;

    public (int First, int Second)[] Pairs { get; }

    /// <summary>Each row's first entry, and then the number of entries.</summary>
    public int[] RowStart { get; }

    public int[] ColumnOfEntry { get; }

    public int[] PairOfEntry { get; }

    private void Enter(int entry, int column, int pair)
    {
        ColumnOfEntry[entry] = column;
        PairOfEntry[entry] = pair;
    }
}
