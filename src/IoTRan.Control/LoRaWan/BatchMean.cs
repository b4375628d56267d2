using IoTRan.Api.V1;
using MathNet.Numerics.Distributions;

namespace IoTRan.Control.LoRaWan;

/// <summary>
/// A mean whose interval comes from how it varies between stretches of the period. Losses come in bursts and hit many
/// devices at once, so an interval that took frames for independent would be far too narrow.
/// </summary>
internal sealed class BatchMean
{
    public const int Batches = 12;

    public static readonly double Z95 = Normal.InvCDF(0, 1, 0.975);

    // By degrees of freedom.
    private static readonly double[] T95 =
        [double.NaN, .. Enumerable.Range(1, Batches).Select(freedom => StudentT.InvCDF(0, 1, freedom, 0.975))];

    private readonly double[] _sums = new double[Batches];
    private readonly double[] _counts = new double[Batches];

    public double Sum => _sums.Sum();

    public double Count => _counts.Sum();

    /// <summary>NaN is no value, and is not counted.</summary>
    public void Add(int batch, double sum, double count = 1)
    {
        if (!double.IsNaN(sum))
        {
            _sums[batch] += sum;
            _counts[batch] += count;
        }
    }

    public void Add(BatchMean other)
    {
        for (int batch = 0; batch < Batches; batch++)
        {
            Add(batch, other._sums[batch], other._counts[batch]);
        }
    }

    /// <summary>Counts the other's frames, and none of its successes.</summary>
    public void AddCounts(BatchMean other)
    {
        for (int batch = 0; batch < Batches; batch++)
        {
            _counts[batch] += other._counts[batch];
        }
    }

    /// <summary>Null with no values.</summary>
    public Estimate? ToMean()
    {
        if (Count == 0)
        {
            return null;
        }

        double mean = Sum / Count;
        return HalfWidth() is { } half
            ? Rounded(mean, mean - half, mean + half)
            : new() { Value = Math.Round(mean, 6) };
    }

    /// <summary>Wilson's interval, for as many independent frames as would vary as much. Null with no frames.</summary>
    public Estimate? ToShare()
    {
        if (Count == 0)
        {
            return null;
        }

        double share = Sum / Count;
        double frames = HalfWidth() is > 0 and double half
            ? Math.Min(Count, share * (1 - share) * Math.Pow(Z95 / half, 2))
            : Count;
        double pull = Z95 * Z95 / frames;
        double centre = (share + (pull / 2)) / (1 + pull);
        double reach = Math.Sqrt((pull * share * (1 - share)) + (pull * pull / 4)) / (1 + pull);
        return Rounded(share, centre - reach, centre + reach);
    }

    /// <summary>Sums in another order must not give another result. Adding 0 turns -0 into 0.</summary>
    public static Estimate Rounded(double value, double low, double high) =>
        new() { Value = Math.Round(value, 6) + 0, Low = Math.Round(low, 6) + 0, High = Math.Round(high, 6) + 0 };

    // Student's, for a ratio of two sums. It takes two batches.
    private double? HalfWidth()
    {
        (double count, double squares, int used) = (Count, 0, 0);
        double mean = Sum / count;
        for (int batch = 0; batch < Batches; batch++)
        {
            double deviation = _sums[batch] - (mean * _counts[batch]);
            squares += deviation * deviation;
            used += _counts[batch] > 0 ? 1 : 0;
        }

        return used < 2 ? null : T95[used - 1] * Math.Sqrt(squares * used / (used - 1)) / count;
    }
}
