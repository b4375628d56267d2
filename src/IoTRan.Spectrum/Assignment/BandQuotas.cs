namespace IoTRan.Spectrum.Assignment;

/// <summary>Shares the stations out among the bands, so that no two bands differ by more than one sensor.</summary>
public static class BandQuotas
{
    /// <summary>How many sensors each band gets. The lowest bands take the remainder.</summary>
    public static int[] Even(int stations, int bands)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bands);
        (int share, int remainder) = Math.DivRem(stations, bands);
        return [.. Enumerable.Range(0, bands).Select(band => band < remainder ? share + 1 : share)];
    }

    /// <summary>The quick plan: keeps as many current bands as even quotas allow, and fills in the rest.</summary>
    /// <param name="current">Each station's band. Null, or a band that does not exist, means none yet.</param>
    /// <param name="bands">How many bands there are.</param>
    public static int[] Balance(IReadOnlyList<int?> current, int bands)
    {
        int[] vacancies = QuotasFavouringFullBands(current, bands);
        var assigned = new int[current.Count];
        var waiting = new Queue<int>();
        for (int station = 0; station < current.Count; station++)
        {
            if (current[station] is int band && band >= 0 && band < bands && vacancies[band] > 0)
            {
                assigned[station] = band;
                vacancies[band]--;
            }
            else
            {
                waiting.Enqueue(station);
            }
        }

        // Dealt in turn, because stations that are listed together often stand together.
        for (int band = 0; waiting.Count > 0; band = (band + 1) % bands)
        {
            if (vacancies[band] > 0)
            {
                assigned[waiting.Dequeue()] = band;
                vacancies[band]--;
            }
        }

        return assigned;
    }

    private static int[] QuotasFavouringFullBands(IReadOnlyList<int?> current, int bands)
    {
        int[] quotas = Even(current.Count, bands);
        ILookup<int?, int?> sensors = current.ToLookup(band => band);
        int[] fullestFirst = [.. Enumerable.Range(0, bands).OrderByDescending(band => sensors[band].Count())];
        Array.Sort(keys: fullestFirst, quotas);
        return quotas;
    }
}
