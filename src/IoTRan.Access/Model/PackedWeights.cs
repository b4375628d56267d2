using System.Numerics.Tensors;

namespace IoTRan.Access.Model;

/// <summary>
/// Every pair once, in single precision, which takes a quarter of the memory. It is for keeping, as its rows are slow.
/// </summary>
internal sealed class PackedWeights : PairWeights
{
    // Each device's weights to the devices before it, one device after another.
    private readonly float[] _below;

    public PackedWeights(DenseWeights weights)
        : base([.. Enumerable.Range(0, weights.Devices).Select(weights.RowSum)])
    {
        _below = new float[StartOf(Devices)];
        for (int device = 0; device < Devices; device++)
        {
            TensorPrimitives.ConvertTruncating(weights.Row(device).Weights[..device], _below.AsSpan(StartOf(device)));
        }
    }

    public override double this[int device, int partner] =>
        device == partner ? 0 : _below[StartOf(Math.Max(device, partner)) + Math.Min(device, partner)];

    /// <summary>The weights among these devices, by their places, and then those of so many more that have none.</summary>
    /// <param name="kept">In rising order.</param>
    /// <param name="devices">How many the result has.</param>
    public DenseWeights Unpack(int[] kept, int devices)
    {
        double[][] rows = [.. Enumerable.Range(0, devices).Select(_ => new double[devices])];
        for (int device = 0; device < kept.Length; device++)
        {
            ReadOnlySpan<float> below = _below.AsSpan(StartOf(kept[device]));
            for (int partner = 0; partner < device; partner++)
            {
                rows[device][partner] = rows[partner][device] = below[kept[partner]];
            }
        }

        return new DenseWeights(rows);
    }

    public override PairRow Row(int device)
    {
        int[] everyone = [.. Enumerable.Range(0, Devices)];
        return new PairRow(everyone, Array.ConvertAll(everyone, partner => this[device, partner]));
    }

    public override void ShiftRow(int device, Span<double> from, Span<double> to)
    {
        ReadOnlySpan<double> row = Row(device).Weights;
        TensorPrimitives.Subtract(from, row, from);
        TensorPrimitives.Add(to, row, to);
    }

    public override int ShiftCost(int device) => Devices;

    private static int StartOf(int device) => device * (device - 1) / 2;
}
