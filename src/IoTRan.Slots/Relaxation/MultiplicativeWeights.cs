using System.Numerics.Tensors;
using IoTRan.Slots.Sparse;

namespace IoTRan.Slots.Relaxation;

/// <summary>
/// Matrix multiplicative weights: a game in which one player shifts weight to the constraints that have been violated most,
/// and the other answers with the exponential of minus all the weighted constraints so far.
/// </summary>
internal sealed class MultiplicativeWeights
{
    private const double DualTolerance = 1e-6;

    private readonly RelaxedConstraints _constraints;
    private readonly SketchedExponential _exponential;
    private readonly double _step;
    private readonly double[] _violationSums;
    private readonly SparseMatrix _exponent;
    private readonly SparseMatrix _innerProductSums;

    public MultiplicativeWeights(DevicePairs pairs, int slots, ISketch sketch, RelaxationOptions options)
    {
        _constraints = new RelaxedConstraints(pairs, slots);
        _exponential = new SketchedExponential(pairs.Pattern, sketch, options.Threads);
        _step = options.Step;
        _violationSums = new double[_constraints.Count];
        _exponent = new SparseMatrix(pairs.Pattern);
        _innerProductSums = new SparseMatrix(pairs.Pattern);
        InnerProducts = SparseMatrix.Identity(pairs.Pattern);
        Weights = new double[_constraints.Count];
    }

    public int Iterations { get; private set; }

    /// <summary>The matrix that the next iteration starts from (X).</summary>
    public SparseMatrix InnerProducts { get; }

    /// <summary>The constraints' weights in the last iteration (y), which sum to 1.</summary>
    public double[] Weights { get; }

    public void Iterate()
    {
        Iterations++;
        _innerProductSums.Add(InnerProducts, factor: 1);
        _constraints.FindViolations(InnerProducts, Weights);
        TensorPrimitives.Add<double>(_violationSums, Weights, _violationSums);

        // A softmax, counted down from the largest so that it cannot overflow.
        TensorPrimitives.Subtract(_violationSums, TensorPrimitives.Max<double>(_violationSums), Weights);
        TensorPrimitives.Multiply(Weights, _step, Weights);
        TensorPrimitives.Exp<double>(Weights, Weights);
        TensorPrimitives.Divide(Weights, TensorPrimitives.Sum<double>(Weights), Weights);

        _constraints.AddMatrices(Weights, -_step, _exponent);
        _exponential.Estimate(_exponent, InnerProducts);
    }

    /// <summary>The mean of the matrices that the iterations started from.</summary>
    public SparseMatrix MeanInnerProducts()
    {
        var mean = new SparseMatrix(InnerProducts.Pattern);
        mean.Add(_innerProductSums, 1.0 / Iterations);
        return mean;
    }

    public DualityGap MeasureGap(Random random, CancellationToken cancellation)
    {
        // Violations are linear in the matrix, and the exponent is a negative multiple of the mean weighted constraint.
        double worstViolation = TensorPrimitives.Max<double>(_violationSums) / Iterations;
        double largest = Lanczos.Largest(_exponent, count: 1, DualTolerance, random, cancellation)[0].Value;
        return new DualityGap(Iterations, worstViolation, -largest / (_step * Iterations) * _exponent.Pattern.Size);
    }
}
