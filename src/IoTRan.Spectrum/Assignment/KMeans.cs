using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>Lloyd's algorithm from a k-means++ start. No cluster is ever empty, even when points coincide.</summary>
internal static class KMeans
{
    private const int MostIterations = 20;

    /// <summary>Each point's cluster. There must be at least as many points as clusters.</summary>
    public static int[] Cluster(Position[] points, int clusters, Random random, CancellationToken cancellation)
    {
        if (clusters == points.Length)
        {
            return [.. Enumerable.Range(0, clusters)];
        }

        Position[] centres = SpreadCentres(points, clusters, random);
        int[] clusterOf = [];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] next = Array.ConvertAll(points, point => NearestCentre(point, centres));
            FillEmptyClusters(next, points, centres);
            if (next.AsSpan().SequenceEqual(clusterOf))
            {
                break;
            }

            clusterOf = next;
            ILookup<int, Position> members = next.Zip(points).ToLookup(each => each.First, each => each.Second);
            centres = [.. Enumerable.Range(0, clusters).Select(cluster => Centroid(members[cluster]))];
        }

        return clusterOf;
    }

    private static Position[] SpreadCentres(Position[] points, int clusters, Random random)
    {
        var centres = new Position[clusters];
        var gapsM2 = new double[points.Length];
        Array.Fill(gapsM2, double.PositiveInfinity);
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            centres[cluster] = points[cluster == 0 ? random.Next(points.Length) : DrawByWeight(gapsM2, random)];
            for (int point = 0; point < points.Length; point++)
            {
                gapsM2[point] = Math.Min(gapsM2[point], points[point].SquaredDistanceM2(centres[cluster]));
            }
        }

        return centres;
    }

    private static int DrawByWeight(double[] weights, Random random)
    {
        double rest = random.NextDouble() * weights.Sum();
        for (int index = 0; index < weights.Length; index++)
        {
            rest -= weights[index];
            if (rest < 0)
            {
                return index;
            }
        }

        // Every point already lies on a centre.
        return random.Next(weights.Length);
    }

    private static int NearestCentre(Position point, Position[] centres)
    {
        int nearest = 0;
        double nearestM2 = double.PositiveInfinity;
        for (int cluster = 0; cluster < centres.Length; cluster++)
        {
            double distanceM2 = point.SquaredDistanceM2(centres[cluster]);
            if (distanceM2 < nearestM2)
            {
                nearest = cluster;
                nearestM2 = distanceM2;
            }
        }

        return nearest;
    }

    /// <summary>An empty cluster takes the worst-placed point of any cluster that can spare one.</summary>
    private static void FillEmptyClusters(int[] clusterOf, Position[] points, Position[] centres)
    {
        var sizes = new int[centres.Length];
        foreach (int cluster in clusterOf)
        {
            sizes[cluster]++;
        }

        var empty = new Queue<int>(Enumerable.Range(0, centres.Length).Where(cluster => sizes[cluster] == 0));
        if (empty.Count == 0)
        {
            return;
        }

        IEnumerable<int> worstFirst = Enumerable.Range(0, points.Length)
            .OrderByDescending(point => points[point].SquaredDistanceM2(centres[clusterOf[point]]));
        foreach (int point in worstFirst)
        {
            if (sizes[clusterOf[point]] > 1 && empty.TryDequeue(out int cluster))
            {
                sizes[clusterOf[point]]--;
                clusterOf[point] = cluster;
            }
        }
    }

    private static Position Centroid(IEnumerable<Position> points) =>
        new(points.Average(point => point.X), points.Average(point => point.Y), points.Average(point => point.Z));
}
