using Google.OrTools.LinearSolver;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Exact.Solving;
using IoTRan.Radio;

namespace IoTRan.Exact.Access;

public enum Formulation
{
    Strengthened,
    Printed,
}

/// <summary>The pure integer linear program (PILP) of Raghuwanshi et al., by branch-and-cut.</summary>
/// <param name="formulation">Which program to solve.</param>
/// <param name="timeLimit">For each plan.</param>
/// <param name="gap">The solver stops once its plan is proven to be within this share of the optimum.</param>
public sealed class ChannelScheduling(Formulation formulation, TimeSpan timeLimit, double gap = 0) : IAccessSolver
{
    public const string MethodName = "pilp";

    // The program has a row for each pair and channel. With more, the solver cannot even load it in good time.
    private const long MostPairChannels = 300_000;

    public string Name => MethodName;

    /// <summary>Starts from the greedy plan, so it always gives one: the best known when the time is up.</summary>
    public MethodPlan Plan(PairWeights weights, int channels, CancellationToken cancellation = default)
    {
        BadInputException.ThrowIf(
            weights.Pairs().LongCount() * channels > MostPairChannels,
            $"The method {Name} takes up to {MostPairChannels} pairs times channels. Use anneal.");
        var deadline = new Deadline(timeLimit);
        int[] best = GreedyPlanner.Plan(weights, channels);
        if (channels == 1 || weights.Weight(best) == 0)
        {
            return new MethodPlan(
                best, channels, Proof: new Proof(weights.Weight(best), weights.Weight(best), IsFinished: true));
        }

        using Solver solver = Solvers.Integer();
        SharingModel model = formulation == Formulation.Printed
            ? SharingModel.Printed(solver, weights, channels, cancellation)
            : SharingModel.Strengthened(solver, weights, channels, cancellation);
        model.StartFrom(best);
        Solver.ResultStatus status = solver.Run(deadline, gap, cancellation);
        best = status.HasSolution() ? new[] { model.Plan(), best }.MinBy(weights.Weight)! : best;

        double weight = weights.Weight(best);
        bool isFinished = status == Solver.ResultStatus.OPTIMAL;
        double bound = isFinished && gap == 0 ? weight : status.HasSolution() ? Math.Clamp(model.Bound, 0, weight) : 0;
        return new MethodPlan(best, channels, Proof: new Proof(weight, bound, isFinished));
    }
}
