using System.Numerics.Tensors;

namespace IoTRan.Access.Model;

/// <summary>Two different devices, and the probability that both are active in a slot.</summary>
public readonly record struct DevicePair(int First, int Second, double Weight);

/// <summary>One device's weights, by rising partner. A dense row also lists zeros, and so the device itself.</summary>
public readonly ref struct PairRow(ReadOnlySpan<int> partners, ReadOnlySpan<double> weights)
{
    public ReadOnlySpan<int> Partners { get; } = partners;

    public ReadOnlySpan<double> Weights { get; } = weights;

    public int Length => Partners.Length;

    public void AddTo(Span<double> byPartner)
    {
        if (Length == byPartner.Length)
        {
            TensorPrimitives.Add(byPartner, Weights, byPartner);
            return;
        }

        for (int entry = 0; entry < Length; entry++)
        {
            byPartner[Partners[entry]] += Weights[entry];
        }
    }
}

/// <summary>
/// The papers' matrix A: how likely each two devices are to be active together. Symmetric, and 0 on the diagonal.
/// </summary>
public abstract class PairWeights
{
    // Vector instructions update a whole dense row in the time that this share of it takes one by one.
    private const double DenseShare = 0.125;

    private readonly double[] _rowSums;

    protected PairWeights(double[] rowSums)
    {
        _rowSums = rowSums;
        Total = rowSums.Sum() / 2;
    }

    public int Devices => _rowSums.Length;

    /// <summary>The sum over all pairs, which is the collision weight of a single channel.</summary>
    public double Total { get; }

    public abstract double this[int device, int partner] { get; }

    /// <summary>Dense or sparse, whichever is faster. No pair may be listed twice, and a missing one is 0.</summary>
    public static PairWeights Of(int devices, IReadOnlyCollection<DevicePair> pairs) =>
        devices <= DenseWeights.MostDevices && 2.0 * pairs.Count >= DenseShare * devices * devices
            ? DenseWeights.FromPairs(devices, pairs)
            : SparseWeights.FromPairs(devices, pairs);

    public double RowSum(int device) => _rowSums[device];

    public abstract PairRow Row(int device);

    /// <summary>Takes the device's row away from one vector over the devices, and adds it to another.</summary>
    public abstract void ShiftRow(int device, Span<double> from, Span<double> to);

    /// <summary>What <see cref="ShiftRow"/> costs, counted in entries of a sparse row.</summary>
    public abstract int ShiftCost(int device);

    /// <summary>Every pair above 0, once, with the lower device first.</summary>
    public IEnumerable<DevicePair> Pairs() => Enumerable.Range(0, Devices).SelectMany(PairsAbove);

    /// <summary>Up to so many of the device's partners above 0, strongest first.</summary>
    public DevicePair[] Strongest(int device, int count) => StrongestPartners.Of(device, Row(device), count);

    public double StrongestWeight(int device) => Row(device) is { Length: > 0 } row ? TensorPrimitives.Max(row.Weights) : 0;

    /// <summary>Ties go to the lower device.</summary>
    public int[] DevicesByFallingRowSum() => [.. Enumerable.Range(0, Devices).OrderByDescending(RowSum)];

    private List<DevicePair> PairsAbove(int device)
    {
        PairRow row = Row(device);
        List<DevicePair> pairs = [];
        for (int entry = 0; entry < row.Length; entry++)
        {
            if (row.Partners[entry] > device && row.Weights[entry] > 0)
            {
                pairs.Add(new DevicePair(device, row.Partners[entry], row.Weights[entry]));
            }
        }

        return pairs;
    }
}
