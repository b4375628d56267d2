using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Rounding;
using IoTRan.Slots.Sparse;

namespace IoTRan.Slots.Relaxation;

/// <summary>
/// SIG-SDP (Gu, Park, Vucetic and Choi): for each number of slots that is tried, a semidefinite relaxation gives every device
/// a vector, and the vectors are rounded to slots.
/// </summary>
public static class SigSdp
{
    /// <summary>The sketch's own noise is far larger, so finer eigenvectors would round no better.</summary>
    private const double EigenTolerance = 1e-4;

    /// <summary>The chosen number of slots, with its vectors and their best rounding.</summary>
    public static Trial Solve(SlotProblem problem, RelaxationOptions options, int? slotCount, CancellationToken cancellation)
    {
        DevicePairs? pairs = null;
        double[][] Relax(int slots) => Vectors(pairs ??= new DevicePairs(problem), slots, options, cancellation);
        return SlotCountSearch.OverVectors(problem, slotCount, Relax, options.Rounding, options.Seed, cancellation);
    }

    /// <summary>
    /// Repeats the iterations of a solve for a number of slots, and measures the gap after every so many and after the last.
    /// There is nothing to relax, and so no gap, with fewer than two slots or devices.
    /// </summary>
    public static IEnumerable<DualityGap> Gaps(
        SlotProblem problem, int slotCount, RelaxationOptions options, int every = 1, CancellationToken cancellation = default)
    {
        if (slotCount < 2 || problem.DeviceCount < 2)
        {
            yield break;
        }

        WorkLimit.Require(problem, slotCount);
        Random random = RandomStreams.Relaxation(options.Seed, slotCount);
        MultiplicativeWeights solver = Start(new DevicePairs(problem), slotCount, options, random);
        while (solver.Iterations < options.Iterations)
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Iterate();
            if (solver.Iterations % every == 0 || solver.Iterations == options.Iterations)
            {
                yield return solver.MeasureGap(Seeds.Stream(options.Seed), cancellation);
            }
        }
    }

    private static double[][] Vectors(DevicePairs pairs, int slots, RelaxationOptions options, CancellationToken cancellation)
    {
        Random random = RandomStreams.Relaxation(options.Seed, slots);
        MultiplicativeWeights solver = Start(pairs, slots, options, random);
        while (solver.Iterations < options.Iterations)
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Iterate();
        }

        int rank = DeviceVectors.Rank(pairs.Pattern.Size, slots);
        Eigenpair[] leading = Lanczos.Largest(solver.MeanInnerProducts(), rank, EigenTolerance, random, cancellation);
        return DeviceVectors.FromEigenpairs(leading, pairs.Pattern.Size);
    }

    private static MultiplicativeWeights Start(DevicePairs pairs, int slots, RelaxationOptions options, Random random) =>
        new(pairs, slots, new SignSketch(columns: 2 * slots, random), options);
}
