namespace IoTRan.Spectrum.Assignment;

/// <summary>A quick local search on the paper's objective (Z), which gives its integer program a good start.</summary>
public static class CostBalancing
{
    private const double LeastRelativeGain = 1e-9;

    /// <summary>Each station's band, under even quotas. No swap with the dearest band makes it cheaper.</summary>
    public static int[] Assign(IReadOnlyList<double> reportCostsM, int bands, CancellationToken cancellation)
    {
        int[] bandOf = BandQuotas.Balance(new int?[reportCostsM.Count], bands);
        var totalsM = new double[bands];
        for (int station = 0; station < bandOf.Length; station++)
        {
            totalsM[bandOf[station]] += reportCostsM[station];
        }

        while (BestSwap([.. reportCostsM], bandOf, totalsM) is (int leaving, int joining))
        {
            cancellation.ThrowIfCancellationRequested();
            double movedM = reportCostsM[leaving] - reportCostsM[joining];
            totalsM[bandOf[leaving]] -= movedM;
            totalsM[bandOf[joining]] += movedM;
            (bandOf[leaving], bandOf[joining]) = (bandOf[joining], bandOf[leaving]);
        }

        return bandOf;
    }

    private static (int Leaving, int Joining)? BestSwap(double[] costsM, int[] bandOf, double[] totalsM)
    {
        int dearest = Array.IndexOf(totalsM, totalsM.Max());
        double leastM = totalsM[dearest] * (1 - LeastRelativeGain);
        (int, int)? best = null;
        foreach (int leaving in Enumerable.Range(0, bandOf.Length).Where(station => bandOf[station] == dearest))
        {
            for (int joining = 0; joining < bandOf.Length; joining++)
            {
                double movedM = costsM[leaving] - costsM[joining];
                double worseM = Math.Max(totalsM[dearest] - movedM, totalsM[bandOf[joining]] + movedM);
                if (worseM < leastM)
                {
                    leastM = worseM;
                    best = (leaving, joining);
                }
            }
        }

        return best;
    }
}
