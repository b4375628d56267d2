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
        SwapUntilSettled(new CoverageTable([.. positions], bandOf, horizon, cancellation), bandOf.Length, partners, cancellation);
        return bandOf;
    }

    private static void SwapUntilSettled(CoverageTable table, int stations, int partners, CancellationToken cancellation)
    {
        // A station is tried again only after a swap near it.
        var waiting = new Queue<int>(Enumerable.Range(0, stations));
        var isWaiting = new bool[stations];
        Array.Fill(isWaiting, true);
        while (waiting.TryDequeue(out int station))
        {
            cancellation.ThrowIfCancellationRequested();
            isWaiting[station] = false;
            foreach (int partner in table.NearestTo(station, partners))
            {
                if (table.TrySwap(station, partner))
                {
                    WakeAround(station);
                    WakeAround(partner);
                }
            }
        }

        void WakeAround(int swapped)
        {
            foreach (int near in table.NearestTo(swapped, partners))
            {
                if (!isWaiting[near])
                {
                    isWaiting[near] = true;
                    waiting.Enqueue(near);
                }
            }
        }
    }
}
