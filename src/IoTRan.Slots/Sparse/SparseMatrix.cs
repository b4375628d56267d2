using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace IoTRan.Slots.Sparse;

/// <summary>A symmetric matrix that is zero outside its pattern. It starts as all zeros.</summary>
public sealed class SparseMatrix(SparsePattern pattern)
{
    public SparsePattern Pattern => pattern;

    public double[] Diagonal { get; } = new double[pattern.Size];

    /// <summary>One value for each of the pattern's pairs.</summary>
    public double[] OffDiagonal { get; } = new double[pattern.Pairs.Length];

    public static SparseMatrix Identity(SparsePattern pattern)
    {
        var identity = new SparseMatrix(pattern);
        Array.Fill(identity.Diagonal, 1);
        return identity;
    }

    /// <summary>Adds a multiple of a matrix with the same pattern.</summary>
    public void Add(SparseMatrix other, double factor)
    {
        TensorPrimitives.MultiplyAdd(other.Diagonal, factor, Diagonal, Diagonal);
        TensorPrimitives.MultiplyAdd(other.OffDiagonal, factor, OffDiagonal, OffDiagonal);
    }

    public void Clear()
    {
        Array.Clear(Diagonal);
        Array.Clear(OffDiagonal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        int[] columns = pattern.ColumnOfEntry;
        int[] pairs = pattern.PairOfEntry;
        double[] values = OffDiagonal;
        for (int row = 0; row < product.Length; row++)
        {
            double sum = Diagonal[row] * vector[row];
            int end = pattern.RowStart[row + 1];
            for (int entry = pattern.RowStart[row]; entry < end; entry++)
            {
                sum += values[pairs[entry]] * vector[columns[entry]];
            }

            product[row] = sum;
        }
    }
}
