using System.Numerics.Tensors;

namespace IoTRan.Access.Model;

/// <summary>A weight for every pair.</summary>
/// <param name="rows">Symmetric with a zero diagonal. They are kept, not copied, so the caller must leave them alone.</param>
public sealed class DenseWeights(double[][] rows) : PairWeights(Array.ConvertAll(rows, row => TensorPrimitives.Sum<double>(row)))
{
    /// <summary>The matrix then takes 128 MB.</summary>
    public const int MostDevices = 4096;

    private const int EntriesPerSparseEntry = 8;

    private readonly int[] _everyone = [.. Enumerable.Range(0, rows.Length)];

    public override double this[int device, int partner] => rows[device][partner];

    /// <summary>Asks once for each pair, with the lower device first.</summary>
    public static DenseWeights FromFunction(int devices, Func<int, int, double> weightOf)
    {
        IEnumerable<DevicePair> PairsAbove(int first) => Enumerable.Range(first + 1, devices - first - 1)
            .Select(second => new DevicePair(first, second, weightOf(first, second)));

        return FromPairs(devices, Enumerable.Range(0, devices).SelectMany(PairsAbove));
    }

    public static DenseWeights FromPairs(int devices, IEnumerable<DevicePair> pairs)
    {
        double[][] rows = [.. Enumerable.Range(0, devices).Select(_ => new double[devices])];
        foreach ((int first, int second, double weight) in pairs)
        {
            ArgumentOutOfRangeException.ThrowIfEqual(first, second);
            rows[first][second] = rows[second][first] = weight;
        }

        return new DenseWeights(rows);
    }

    public override PairRow Row(int device) => new(_everyone, rows[device]);

    public override void ShiftRow(int device, Span<double> from, Span<double> to)
    {
        TensorPrimitives.Subtract(from, rows[device], from);
        TensorPrimitives.Add(to, rows[device], to);
    }

    public override int ShiftCost(int device) => Devices / EntriesPerSparseEntry;
}
