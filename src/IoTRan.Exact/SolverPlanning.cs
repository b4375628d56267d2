using IoTRan.Exact.Allocation;
using IoTRan.Exact.Assignment;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Exact;

/// <summary>The libraries' methods together with those that need OR-Tools, by the names that users know.</summary>
public static class SolverPlanning
{
    public const string Exact = "exact";
    public const string Lp = "lp";

    public static IEnumerable<string> BandMethods => [.. EnumNames.Of<BandMethod>(), Lp, Exact];

    public static IEnumerable<string> ChannelMethods => [.. EnumNames.Of<ChannelMethod>(), Exact];

    /// <summary>Null when the linear program was not solved in time.</summary>
    public static BandPlanResult? PlanBands(
        BandProblem problem,
        string method,
        int seed,
        TimeSpan timeLimit,
        double gap = BandPrograms.DefaultGap,
        CancellationToken cancellation = default)
    {
        if (method is not (Exact or Lp))
        {
            return SpectrumPlanning.PlanBands(problem, EnumNames.Parse<BandMethod>(method), seed, cancellation);
        }

        ProvenBands? proven = method == Exact
            ? BandPrograms.Solve(problem.ReportCostsM, problem.SensedBands, timeLimit, gap, cancellation)
            : BandPrograms.RelaxAndRound(problem.ReportCostsM, problem.SensedBands, timeLimit, cancellation);
        return proven is null ? null : new BandPlanResult(problem, proven.BandOf, proven.Proof);
    }

    public static ChannelPlanResult PlanChannels(
        ChannelProblem problem,
        string method,
        ChannelPlanOptions? options,
        TimeSpan timeLimit,
        CancellationToken cancellation)
    {
        if (method != Exact)
        {
            return SpectrumPlanning.PlanChannels(
                problem, EnumNames.Parse<ChannelMethod>(method), options, cancellation);
        }

        ProvenChannels optimum = CentralOptimum.Solve(problem, timeLimit, cancellation);
        return new ChannelPlanResult(problem, optimum.Channels) { Proof = optimum.Proof };
    }
}
