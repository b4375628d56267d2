using IoTRan.Radio;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IoTRan.Spectrum.Deflection;

/// <summary>The statistics of the theory, measured on one long run without the incumbent and one with it.</summary>
public sealed record DeflectionSimulation(Statistic SingleSample, Statistic SmoothedEnergy, Statistic Weight)
{
    // After this many of its time constants, a recursion has forgotten how it started.
    private const double WarmUpTimeConstants = 10;

    // A settled weight lies between 0 and 1.
    private const double DivergedWeight = 100;

    public static DeflectionSimulation Run(DeflectionSetup setup, int rounds, int seed, CancellationToken cancellation = default)
    {
        Tallies idle = Observe(setup with { Snr = 0 }, rounds, Seeds.Stream(seed), cancellation);
        Tallies busy = Observe(setup, rounds, Seeds.Stream(seed), cancellation);
        return new DeflectionSimulation(
            Compare(idle.Samples, busy.Samples), Compare(idle.Smoothed, busy.Smoothed), Compare(idle.Weights, busy.Weights));
    }

    private static Statistic Compare(RunningStatistics idle, RunningStatistics busy) => new(idle.Mean, busy.Mean, idle.Variance);

    private static Tallies Observe(DeflectionSetup setup, int rounds, Random random, CancellationToken cancellation)
    {
        var tallies = new Tallies(new(), new(), new());
        var smoothed = new double[setup.Graph.Count];
        var weights = new double[setup.Graph.Count];
        var next = new double[setup.Graph.Count];
        double amplitude = Math.Sqrt(setup.Snr);
        long warmUpRounds = (long)(WarmUpTimeConstants / Math.Min(setup.Step, 1 - setup.Smoothing));
        for (long round = -warmUpRounds; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int station = 0; station < weights.Length; station++)
            {
                double voltage = Normal.Sample(random, amplitude, stddev: 1);
                double sample = voltage * voltage;
                smoothed[station] = double.Lerp(sample, smoothed[station], setup.Smoothing);
                double combined = Combine(weights, station, setup.Graph.NeighboursOf(station));
                double adapted = combined + (setup.Step * sample * (smoothed[station] - (sample * combined)));
                next[station] = Math.Abs(adapted) < DivergedWeight ? adapted : double.NaN;
                if (round >= 0)
                {
                    tallies.Samples.Push(sample);
                    tallies.Smoothed.Push(smoothed[station]);
                    tallies.Weights.Push(next[station]);
                }
            }

            (weights, next) = (next, weights);
        }

        return tallies;
    }

    private static double Combine(double[] weights, int station, IReadOnlyList<int> neighbours)
    {
        double sum = weights[station];
        for (int index = 0; index < neighbours.Count; index++)
        {
            sum += weights[neighbours[index]];
        }

        return sum / (neighbours.Count + 1);
    }

    private sealed record Tallies(RunningStatistics Samples, RunningStatistics Smoothed, RunningStatistics Weights);
}
