using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>Brings a sensor of every band close to every station, by swapping bands while that shortens the distances.</summary>
public static class CoverageAssignment
{
    // Up to this many stations, every pair is tried and priced exactly.
    private const int LeastHorizon = 64;
    private const int MostHorizon = 400;
    private const int HorizonPerBand = 5;
    private const int PartnersPerBand = 2;

    // The table has an entry per station and sensed band. Past this size (about 100 MB) the start is kept as it is.
    public const long MostTableEntries = 4_000_000;

    /// <summary>Each station's band. Every band keeps as many sensors as it has in <paramref name="start"/>.</summary>
    public static int[] Assign(
        IReadOnlyList<Position> positions, int bands, IReadOnlyList<int> start, CancellationToken cancellation)
    {
        if (start.Count != positions.Count || start.Any(band => band < 0 || band >= bands))
        {
            throw new ArgumentException($"The start must give each station a band from 0 to {bands - 1}.", nameof(start));
        }

        int[] bandOf = [.. start];
        int sensedBands = bandOf.Distinct().Count();
        if (sensedBands < 2 || (long)sensedBands * positions.Count > MostTableEntries)
        {
            return bandOf;
        }

        int horizon = Math.Clamp(HorizonPerBand * sensedBands, LeastHorizon, MostHorizon);
        int partners = Math.Max(PartnersPerBand * sensedBands, LeastHorizon);
        SwapUntilSettled(new CoverageTable([.. positions], bandOf, horizon, cancellation), bandOf, partners, cancellation);
        return bandOf;
    }

    private static void SwapUntilSettled(CoverageTable table, int[] bandOf, int partners, CancellationToken cancellation)
    {
        // A pair is tried again only after a swap nearby, in one of its two bands. Bands 64 apart share a bit.
        var waiting = new Queue<int>(Enumerable.Range(0, bandOf.Length));
        ulong[] changedNear = [.. bandOf.Select(_ => ulong.MaxValue)];
        ulong BitOf(int station) => 1UL << bandOf[station];

        while (waiting.TryDequeue(out int station))
        {
            cancellation.ThrowIfCancellationRequested();
            (ulong changed, changedNear[station]) = (changedNear[station], 0);
            foreach (int partner in table.NearestTo(station, partners))
            {
                ulong bands = BitOf(station) | BitOf(partner);
                if ((changed & bands) != 0 && table.TrySwap(station, partner))
                {
                    WakeAround(station, bands);
                    WakeAround(partner, bands);
                }
            }
        }

        void WakeAround(int swapped, ulong bands)
        {
            foreach (int near in table.NearestTo(swapped, partners))
            {
                if (changedNear[near] == 0)
                {
                    waiting.Enqueue(near);
                }

                changedNear[near] |= bands;
            }
        }
    }
}
