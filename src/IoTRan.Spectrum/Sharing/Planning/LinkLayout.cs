using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Places stations on a plane for a drawing, those that hear each other strongly close together.</summary>
public static class LinkLayout
{
    /// <summary>The work grows with the cube of the stations.</summary>
    public const int MostStations = 500;

    private const int Sweeps = 40;
    private const double StrongDbm = -50;
    private const double DecibelsPerUnit = 15;
    private const double LastStep = 0.05;

    /// <summary>In units of the shortest link. Each pair in turn is pulled towards its distance over the links.</summary>
    public static Position[] Of(int stations, IEnumerable<SurveyLink> links)
    {
        double[][] distances = Distances(stations, links);
        double longest = Math.Max(1, distances.Max(row => row.Max()));
        var random = new Random(Seed: 1);
        Position[] places = [.. distances.Select(_ => new Position(random.NextDouble(), random.NextDouble()))];
        (int, int)[] pairs =
            [.. from first in Enumerable.Range(0, stations) from second in Enumerable.Range(0, first) select (first, second)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double step = longest * longest * Math.Pow(LastStep / (longest * longest), sweep / (Sweeps - 1.0));
            random.Shuffle(pairs);
            foreach ((int first, int second) in pairs)
            {
                Pull(ref places[first], ref places[second], distances[first][second], step);
            }
        }

        return places;
    }

    private static void Pull(ref Position first, ref Position second, double wanted, double step)
    {
        double apart = Math.Max(first.DistanceM(second), 1e-9);
        double share = Math.Min(1, step / (wanted * wanted)) * (apart - wanted) / (2 * apart);
        (double byX, double byY) = (share * (second.X - first.X), share * (second.Y - first.Y));
        first = new Position(first.X + byX, first.Y + byY);
        second = new Position(second.X - byX, second.Y - byY);
    }

    // Groups with no link between them are put a little further apart than any two linked stations.
    private static double[][] Distances(int stations, IEnumerable<SurveyLink> links)
    {
        double[][] distances = [.. Enumerable.Range(0, stations).Select(_ => new double[stations])];
        foreach ((int station, double[] row) in distances.Index())
        {
            Array.Fill(row, double.PositiveInfinity);
            row[station] = 0;
        }

        foreach ((int first, int second, double dbm) in links)
        {
            distances[first][second] = distances[second][first] = 1 + (Math.Max(0, StrongDbm - dbm) / DecibelsPerUnit);
        }

        var detours = new double[stations];
        for (int via = 0; via < stations; via++)
        {
            foreach (double[] row in distances)
            {
                TensorPrimitives.Add<double>(distances[via], row[via], detours);
                TensorPrimitives.Min<double>(row, detours, row);
            }
        }

        double apart = 1 + distances.Max(row => row.Where(double.IsFinite).Max());
        return Array.ConvertAll(distances, row => Array.ConvertAll(row, distance => Math.Min(distance, apart)));
    }
}
