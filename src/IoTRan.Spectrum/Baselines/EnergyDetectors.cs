using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Baselines;

/// <summary>The baselines that hold a mean of samples against the threshold. They differ in which samples they pool.</summary>
public static class EnergyDetectors
{
    // Levels are kept in single precision, so one that equals the threshold may come back a hair above it.
    private const double RoundingDb = 1e-5;

    public static Occupancy Single(SensingProblem problem) => Alone(problem, problem.Recording.Last(1));

    public static Occupancy Average(SensingProblem problem) =>
        Alone(problem, problem.Recording.Last(DiffusionSensor.EpochRounds));

    public static Occupancy Narrowband(SensingProblem problem)
    {
        Random random = Seeds.Stream(problem.Seed);
        int[] bandOf = [.. problem.Positions.Select(_ => random.Next(problem.Bands))];
        return Alone(problem, problem.Recording.Last(1).Narrowed(problem.ChannelsPerBand, (station, _) => bandOf[station]));
    }

    public static Occupancy Centralized(SensingProblem problem, CancellationToken cancellation)
    {
        int clusters = Math.Min(problem.Clusters, problem.Positions.Count);
        int[] clusterOf = KMeans.Cluster([.. problem.Positions], clusters, Seeds.Stream(problem.Seed), cancellation);
        return Pooled(problem.Recording.Last(1), clusterOf, problem.ThresholdDbm);
    }

    /// <summary>An overflow makes the mean NaN, which is not free.</summary>
    public static bool IsFree(IEnumerable<float> samplesDbm, double thresholdDbm) =>
        Decibels.FromLinear(samplesDbm.Average(dbm => Decibels.ToLinear(dbm))) <= thresholdDbm + RoundingDb;

    private static Occupancy Alone(SensingProblem problem, Recording recording) =>
        Pooled(recording, clusterOf: [.. Enumerable.Range(0, recording.Stations)], problem.ThresholdDbm);

    private static Occupancy Pooled(Recording recording, int[] clusterOf, double thresholdDbm)
    {
        Occupancy ofClusters = Occupancy.Of(clusterOf.Length, recording.Samples
            .GroupBy(sample => (Cluster: clusterOf[sample.Station], sample.Channel), sample => sample.Dbm)
            .Select(pool => (pool.Key.Cluster, pool.Key.Channel, IsFree(pool, thresholdDbm))));
        return new Occupancy(
            Array.ConvertAll(clusterOf, cluster => ofClusters.Free[cluster]),
            Array.ConvertAll(clusterOf, cluster => ofClusters.Busy[cluster]));
    }
}
