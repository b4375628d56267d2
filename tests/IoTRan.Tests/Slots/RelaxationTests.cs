using System.Runtime.Intrinsics;
using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;
using IoTRan.Slots.Sparse;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace IoTRan.Tests.Slots;

public sealed class RelaxationTests
{
    private static readonly DevicePairs Example = new(SlotCases.Example());

    [Fact]
    public void Example_HasItsNormsAndViolations()
    {
        var constraints = new RelaxedConstraints(Example, slots: 2);
        var violations = new double[constraints.Count];

        constraints.FindViolations(SparseMatrix.Identity(Example.Pattern), violations);

        Assert.Equal([0.278518, 0.278518, 0.754066, 0.2, 0.2], Rounded(constraints.InterferenceNorms));
        Assert.Equal([0, 0, 0, 0, 0, 1.428571, 1.428571, -1.221804, -1.221804, 0.83692, -5, -5], Rounded(violations));
    }

    [Fact]
    public void Example_FirstIterationMatches()
    {
        var game = new MultiplicativeWeights(Example, slots: 2, new IdentitySketch(Example.Pattern.Size), new());

        game.Iterate();

        Matrix<double> next = Dense(game.InnerProducts);
        Assert.Equal(
            [.. Enumerable.Repeat(0.085516, 5), 0.090545, 0.090545, 0.081437, 0.081437, 0.088427, 0.070015, 0.070015],
            Rounded(game.Weights));
        Assert.Equal([-0.002582, -0.001708, -0.004447, -0.001088], Rounded([next[0, 1], next[0, 2], next[1, 2], next[2, 3]]));
    }

    [Fact]
    public void EachConstraintsMatrix_HasNormOneAndGivesItsViolation()
    {
        var pairs = new DevicePairs(GridNetwork.Generate(2, seed: 3).ToProblem());
        var constraints = new RelaxedConstraints(pairs, slots: 4);
        SparseMatrix innerProducts = RandomMatrix(pairs.Pattern, scale: 1);
        double traceShortfall = pairs.Pattern.Size - innerProducts.Diagonal.Sum();
        innerProducts.Diagonal[0] += traceShortfall;
        var violations = new double[constraints.Count];
        constraints.FindViolations(innerProducts, violations);

        for (int constraint = 0; constraint < constraints.Count; constraint++)
        {
            var matrix = new SparseMatrix(pairs.Pattern);
            constraints.AddMatrices([.. violations.Select((_, index) => index == constraint ? 1.0 : 0)], factor: 1, matrix);

            Assert.Equal(1, Dense(matrix).L2Norm(), 9);
            Assert.Equal(violations[constraint], Dense(matrix).PointwiseMultiply(Dense(innerProducts)).Enumerate().Sum(), 9);
        }
    }

    [Fact]
    public void AValidSchedule_ViolatesNoConstraint()
    {
        SlotProblem problem = GridNetwork.Generate(5, seed: 2).ToProblem();
        SlotSchedule schedule = SearchScheduler.Run(problem, new SearchOptions()).Schedule;
        var pairs = new DevicePairs(problem);
        var constraints = new RelaxedConstraints(pairs, schedule.SlotCount);
        var corners = SparseMatrix.Identity(pairs.Pattern);
        foreach ((int index, (int first, int second)) in pairs.Pattern.Pairs.Index())
        {
            corners.OffDiagonal[index] = schedule.Slots[first] == schedule.Slots[second] ? 1 : constraints.Apart;
        }

        var violations = new double[constraints.Count];
        constraints.FindViolations(corners, violations);

        Assert.Equal(0, violations.Max(), 12);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(3)]
    public void SketchedExponential_WithAnExactSketch_IsTheDenseExponential(double scale)
    {
        SparsePattern pattern = new DevicePairs(GridNetwork.Generate(4, seed: 1).ToProblem()).Pattern;
        SparseMatrix exponent = RandomMatrix(pattern, scale);
        Evd<double> parts = Dense(exponent).Evd(Symmetricity.Symmetric);
        Matrix<double> grown = Matrix<double>.Build.DenseOfDiagonalVector(parts.D.Diagonal().PointwiseExp());
        Matrix<double> exact = parts.EigenVectors * grown * parts.EigenVectors.Transpose();
        exact *= pattern.Size / exact.Trace();
        var estimate = new SparseMatrix(pattern);

        new SketchedExponential(pattern, new IdentitySketch(pattern.Size), threads: 2).Estimate(exponent, estimate);

        IEnumerable<double> expected = pattern.Pairs.Select(pair => exact[pair.First, pair.Second]).Concat(exact.Diagonal());
        Assert.Equal(expected, estimate.OffDiagonal.Concat(estimate.Diagonal), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Lanczos_FindsTheDenseSolversLargestEigenvalues()
    {
        SparseMatrix matrix = RandomMatrix(new DevicePairs(GridNetwork.Generate(7, seed: 1).ToProblem()).Pattern, scale: 1);

        Eigenpair[] found = Lanczos.Largest(matrix, count: 12, tolerance: 1e-9, Seeds.Stream(1), default);

        IEnumerable<double> dense = Dense(matrix).Evd(Symmetricity.Symmetric).D.Diagonal().OrderDescending().Take(12);
        Assert.Equal(dense, found.Select(pair => pair.Value), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void DualityGap_IsNeverNegativeAndNarrows()
    {
        DualityGap[] gaps = [.. SigSdp.Gaps(GridNetwork.Generate(5, seed: 1).ToProblem(), slotCount: 8, new(), every: 10)];

        Assert.Equal(15, gaps.Length);
        Assert.All(gaps, gap => Assert.True(gap.Gap >= 0 && gap.DualBound <= 0));
        Assert.True(gaps[^1].Gap < gaps[0].Gap);
    }

    [Fact]
    public void SigSdp_GivesTheSameScheduleOnAnyNumberOfThreads()
    {
        SlotProblem problem = GridNetwork.Generate(7, seed: 2).ToProblem();

        Assert.Equal(
            SigSdp.Solve(problem, new() { Threads = 1 }, slotCount: null, default).Schedule.Slots,
            SigSdp.Solve(problem, new() { Threads = 4 }, slotCount: null, default).Schedule.Slots);
    }

    private static IEnumerable<double> Rounded(double[] values) => values.Select(value => Math.Round(value, 6));

    private static SparseMatrix RandomMatrix(SparsePattern pattern, double scale)
    {
        Random random = Seeds.Stream(7);
        var matrix = new SparseMatrix(pattern);
        foreach (double[] values in new[] { matrix.Diagonal, matrix.OffDiagonal })
        {
            Array.ConvertAll(values, _ => scale * (random.NextDouble() - 0.5)).CopyTo(values, 0);
        }

        return matrix;
    }

    private static Matrix<double> Dense(SparseMatrix sparse)
    {
        Matrix<double> dense = Matrix<double>.Build.DenseOfDiagonalArray(sparse.Diagonal);
        foreach ((int index, (int first, int second)) in sparse.Pattern.Pairs.Index())
        {
            dense[first, second] = dense[second, first] = sparse.OffDiagonal[index];
        }

        return dense;
    }

    private sealed class IdentitySketch(int size) : ISketch
    {
        private static readonly int Width = Vector512<float>.Count;

        public int Panels => (size + Width - 1) / Width;

        public void Draw(int panel, Span<Vector512<float>> rows)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = Vector512<float>.Zero.WithElement(row % Width, row / Width == panel ? 1 : 0);
            }
        }
    }
}
