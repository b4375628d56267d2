using System.Runtime.CompilerServices;
using IoTRan.Slots.Sparse;

namespace IoTRan.Slots.Relaxation;

/// <summary>
/// The constraints of the semidefinite relaxation for two or more slots and devices. The unknown X holds the inner products of
/// one vector for each device: 1 for devices that share a slot, and -1/(slots - 1) for those that do not. Each constraint is
/// a matrix A of spectral norm 1, violated when the sum of its elementwise product with X is positive. They are numbered in
/// three runs: each vector has length 1 (D in the paper), devices of one station are apart (F), each device's interference
/// is within its budget (H).
/// </summary>
public sealed class RelaxedConstraints
{
    private readonly DevicePairs _pairs;
    private readonly int _devices;
    private readonly double _lengthNorm;
    private readonly double _apartNorm;

    /// <summary>The violation of each interference constraint for a unit of weighted inner product.</summary>
    private readonly double[] _interferenceSlopes;

    /// <summary>What each device's budget leaves when every interferer shares its slot by chance (b), over its norm.</summary>
    private readonly double[] _margins;

    public RelaxedConstraints(DevicePairs pairs, int slots)
    {
        _pairs = pairs;
        _devices = pairs.Pattern.Size;
        Apart = -1.0 / (slots - 1);
        _lengthNorm = 1 - (1.0 / _devices);
        _apartNorm = 0.5 - (Apart / _devices);
        _interferenceSlopes = new double[_devices];
        _margins = new double[_devices];
        InterferenceNorms = new double[_devices];

        double sharing = (slots - 1.0) / slots;
        for (int device = 0; device < _devices; device++)
        {
            Interferer[] interferers = pairs.InterferersOf[device];
            double margin = pairs.Budget - (interferers.Sum(each => each.Power) / slots);
            double length = Math.Sqrt(interferers.Sum(each => each.Power * each.Power));
            double norm = InterferenceNorms[device] = (sharing / 2 * length) + (Math.Abs(margin) / _devices);

            // With no interferer and no budget the constraint reads 0 <= 0.
            if (norm > 0)
            {
                _interferenceSlopes[device] = sharing / norm;
                _margins[device] = margin / norm;
            }
        }
    }

    public int Count => FirstInterference + _devices;

    /// <summary>The inner product of two devices in different slots.</summary>
    public double Apart { get; }

    /// <summary>What each interference constraint was divided by (nH).</summary>
    public double[] InterferenceNorms { get; }

    private int FirstInterference => _devices + _pairs.SameStation.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindViolations(SparseMatrix innerProducts, Span<double> violations)
    {
        double[] ofPair = innerProducts.OffDiagonal;
        for (int index = 0; index < _pairs.SameStation.Length; index++)
        {
            violations[_devices + index] = (ofPair[_pairs.SameStation[index]] - Apart) / _apartNorm;
        }

        for (int device = 0; device < _devices; device++)
        {
            double weighted = 0;
            foreach (Interferer interferer in _pairs.InterferersOf[device])
            {
                weighted += interferer.Power * ofPair[interferer.Pair];
            }

            violations[device] = (innerProducts.Diagonal[device] - 1) / _lengthNorm;
            violations[FirstInterference + device] = (_interferenceSlopes[device] * weighted) - _margins[device];
        }
    }

    /// <summary>Adds to the sum each constraint's matrix, times its weight and the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddMatrices(ReadOnlySpan<double> weights, double factor, SparseMatrix sum)
    {
        double[] ofPair = sum.OffDiagonal;
        double trace = 0;
        for (int index = 0; index < _pairs.SameStation.Length; index++)
        {
            double weight = factor * weights[_devices + index] / _apartNorm;
            ofPair[_pairs.SameStation[index]] += weight / 2;
            trace -= weight * Apart;
        }

        for (int device = 0; device < _devices; device++)
        {
            double lengthWeight = factor * weights[device] / _lengthNorm;
            sum.Diagonal[device] += lengthWeight;

            // The weight is the victim's: it falls on what the device receives, not on what it causes.
            double weight = factor * weights[FirstInterference + device];
            double halfSlope = weight * _interferenceSlopes[device] / 2;
            foreach (Interferer interferer in _pairs.InterferersOf[device])
            {
                ofPair[interferer.Pair] += halfSlope * interferer.Power;
            }

            trace -= lengthWeight + (weight * _margins[device]);
        }

        // Each constraint's constant is written as a multiple of the identity, since the trace of X is known.
        for (int device = 0; device < _devices; device++)
        {
            sum.Diagonal[device] += trace / _devices;
        }
    }
}
