using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>The paper's heuristic: each band in turn goes to the middles of clusters of the stations still without one.</summary>
public static class KMeansAssignment
{
    private const int MostRepeats = 20;

    // A repeat costs time in proportion to the square of the station count, so large networks get fewer.
    private const double StationPairsInAllRepeats = 25e6;

    /// <summary>Each station's band, under even quotas.</summary>
    public static int[] Assign(IReadOnlyList<Position> positions, int bands, int seed, CancellationToken cancellation)
    {
        int[] quotas = BandQuotas.Even(positions.Count, bands);
        double[] reportCostsM = AssignmentMeasures.ReportCostsM(positions);
        int repeats = (int)Math.Clamp(StationPairsInAllRepeats / Math.Pow(positions.Count, 2), 1, MostRepeats);
        return Enumerable.Range(0, repeats)
            .Select(repeat => AssignOnce(positions, quotas, Seeds.Stream(seed, repeat), cancellation))
            .MinBy(bandOf => AssignmentMeasures.WorstBandCostM(reportCostsM, bandOf))!;
    }

    private static int[] AssignOnce(
        IReadOnlyList<Position> positions, int[] quotas, Random random, CancellationToken cancellation)
    {
        int[] bandOrder = [.. Enumerable.Range(0, quotas.Length).Where(band => quotas[band] > 0)];
        random.Shuffle(bandOrder);
        var bandOf = new int[positions.Count];
        int[] unassigned = [.. Enumerable.Range(0, positions.Count)];
        foreach (int band in bandOrder)
        {
            cancellation.ThrowIfCancellationRequested();
            Position[] points = Array.ConvertAll(unassigned, station => positions[station]);
            int[] clusterOf = KMeans.Cluster(points, quotas[band], random, cancellation);
            int[] sensors = [.. unassigned.Index()
                .GroupBy(member => clusterOf[member.Index], member => member.Item)
                .Select(cluster => MostCentral([.. cluster], positions))];
            foreach (int sensor in sensors)
            {
                bandOf[sensor] = band;
            }

            unassigned = [.. unassigned.Except(sensors)];
        }

        return bandOf;
    }

    private static int MostCentral(int[] cluster, IReadOnlyList<Position> positions)
    {
        double[] costsM = AssignmentMeasures.ReportCostsM(Array.ConvertAll(cluster, station => positions[station]));
        return cluster[Array.IndexOf(costsM, costsM.Min())];
    }
}
