using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>How good an assignment is, and how good any could be. Bands that nobody senses are left out.</summary>
public static class AssignmentMeasures
{
    /// <summary>What it costs all stations to rely on each one's report (C): the sum of their distances to it.</summary>
    public static double[] ReportCostsM(IReadOnlyList<Position> positions)
    {
        Position[] points = [.. positions];
        var costsM = new double[points.Length];
        for (int first = 0; first < points.Length; first++)
        {
            for (int second = first + 1; second < points.Length; second++)
            {
                double distanceM = points[first].DistanceM(points[second]);
                costsM[first] += distanceM;
                costsM[second] += distanceM;
            }
        }

        return costsM;
    }

    /// <summary>The paper's objective (Z): the report costs of a band's sensors, summed, for the dearest band.</summary>
    public static double WorstBandCostM(IReadOnlyList<double> reportCostsM, IReadOnlyList<int> bandOf) =>
        bandOf.Zip(reportCostsM)
            .GroupBy(station => station.First, station => station.Second)
            .Select(costsM => costsM.Sum())
            .DefaultIfEmpty()
            .Max();

    /// <summary>The dearest band costs at least the average. This is the linear program's bound when quotas are equal.</summary>
    public static double WorstBandCostBoundM(IReadOnlyList<double> reportCostsM, int bands) => reportCostsM.Sum() / bands;

    public static SensorDistances Distances(IReadOnlyList<Position> positions, IReadOnlyList<int> bandOf)
    {
        Position[][] sensorsByBand = [.. bandOf.Zip(positions)
            .GroupBy(station => station.First, station => station.Second)
            .Select(sensors => sensors.ToArray())];
        return Summarise(positions.SelectMany(here => sensorsByBand.Select(sensors => sensors.Min(here.DistanceM))));
    }

    /// <summary>At best, the stations nearest to each one, itself among them, all sense different bands.</summary>
    public static SensorDistances DistanceBounds(IReadOnlyList<Position> positions, int bands)
    {
        Position[] points = [.. positions];
        return Summarise(points.SelectMany(here =>
            NearestStations.To(here, points, bands).Select(station => here.DistanceM(points[station]))));
    }

    private static SensorDistances Summarise(IEnumerable<double> distancesM)
    {
        double[] all = [.. distancesM];
        return all.Length == 0 ? default : new SensorDistances(all.Average(), all.Max());
    }
}
