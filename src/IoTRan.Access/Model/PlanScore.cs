using IoTRan.Access.Barring;
using IoTRan.Access.Baselines;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;

namespace IoTRan.Access.Model;

/// <summary>How a plan, or random choice, does on a trace or on pair weights. Null is a figure that needs a trace.</summary>
/// <param name="Barring">The factor that the figures are for.</param>
/// <param name="CollisionWeight">W.</param>
/// <param name="SuccessRates">By device. NaN for one that is never active.</param>
/// <param name="Throughput">Successes per slot.</param>
/// <param name="CollisionRate">The chance that two or more send on a given channel in a slot.</param>
public sealed record PlanScore(
    double Barring, double CollisionWeight, double[] SuccessRates, double? Throughput = null, double? CollisionRate = null)
{
    public int WorstDevice => SuccessRates.Index().Where(rate => !double.IsNaN(rate.Item)).MinBy(rate => rate.Item).Index;

    public double WorstSuccessRate => SuccessRates[WorstDevice];

    public static PlanScore Of(MethodPlan plan, AccessProblem problem)
    {
        if (problem.Activity is { } activity)
        {
            return Of(plan, activity);
        }

        var success = new PairSuccess(problem.Weights, problem.ActiveChances);
        return plan.ChannelOf is { } channelOf
            ? new(plan.Barring, problem.Weights.Weight(channelOf), success.Rates(channelOf, plan.Barring))
            : new(plan.Barring, problem.Weights.Total / plan.Channels, success.UniformRates(plan.Channels, plan.Barring));
    }

    public static PlanScore Of(MethodPlan plan, IActivity activity)
    {
        (int[]? channelOf, int channels, double barring, _) = plan;
        if (channelOf is null)
        {
            var uniform = new UniformChoice(activity, channels);
            return new(
                barring, uniform.CollisionWeight, uniform.SuccessRates(barring), uniform.Throughput(barring),
                uniform.CollisionRate(barring));
        }

        BarringPolynomial load = activity.Polynomial(channelOf);
        return new(
            barring, load.CollisionWeight, activity.SuccessRates(channelOf, barring), load.Throughput(barring),
            load.CollidingChannels(barring) / channels);
    }
}
