namespace IoTRan.Spectrum.Sharing;

/// <summary>One station's scan, as a load for each place in the band. NaN where it has measured nothing.</summary>
public readonly record struct WeightedScan(double[] Loads, double Weight);

/// <summary>Pools scans, since a source that a coordinator cannot hear may still reach its devices.</summary>
internal static class ForeignLoads
{
    // Quiet neighbours must not explain away what a station hears itself.
    private const double LeastShareOfOwn = 0.7;

    // Unknown is never free: a channel that nobody has scanned counts as a little worse than the average.
    private const double UnknownSurcharge = 0.05;

    public static double[] Pool(WeightedScan own, IEnumerable<WeightedScan> neighbours)
    {
        var loads = new double[own.Loads.Length];
        var weights = new double[loads.Length];
        foreach ((double[] scan, double weight) in neighbours.Append(own with { Weight = own.Weight * Contention.OwnScanWeight }))
        {
            for (int place = 0; place < loads.Length; place++)
            {
                if (!double.IsNaN(scan[place]))
                {
                    loads[place] += weight * scan[place];
                    weights[place] += weight;
                }
            }
        }

        double[] known = [.. loads.Zip(weights).Where(each => each.Second > 0).Select(each => each.First / each.Second)];
        double unknown = known.Length == 0 ? 0 : known.Average() + UnknownSurcharge;
        for (int place = 0; place < loads.Length; place++)
        {
            double pooled = weights[place] > 0 ? loads[place] / weights[place] : unknown;
            loads[place] = double.MaxNumber(pooled, LeastShareOfOwn * own.Weight * own.Loads[place]);
        }

        return loads;
    }
}
