using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IoTRan.Uplink.Simulation;

/// <summary>A mean over independent runs, and half the width of its 95% confidence interval, which takes two runs.</summary>
public sealed record Estimate(double Value, double? Margin)
{
    /// <summary>Null if there are no samples.</summary>
    public static Estimate? Of(IEnumerable<double> samples) => new RunningStatistics(samples) switch
    {
        { Count: 0 } => null,
        { Count: 1 } one => new(one.Mean, Margin: null),
        var all => new(all.Mean, StudentT.InvCDF(0, 1, all.Count - 1, 0.975) * all.StandardDeviation / Math.Sqrt(all.Count)),
    };
}

/// <summary>A class that sent no packet has no estimates. Jitter is the variance of the latency.</summary>
public sealed record ClassOutcome(
    long Packets, Estimate? MeanS, Estimate? P50S, Estimate? P95S, Estimate? P99S, Estimate? JitterS2);

/// <summary>The log utility is that of the mean latencies. A class too rare to be seen in a run is left out of it.</summary>
public sealed record SimulationOutcome(string Policy, Estimate LogUtility, ClassOutcome[] Classes);
