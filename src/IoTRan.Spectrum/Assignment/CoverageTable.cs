using System.Runtime.CompilerServices;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>
/// Each station's two nearest sensors of each band, from which a swap is priced. A station looks only as far as its
/// horizon, a fixed number of its nearest stations, and takes a band that none of them senses to be at the horizon.
/// So a swap touches a neighbourhood, however large the network is.
/// </summary>
/// <remarks>It runs once, while a network is created and the compiler is behind, so it is optimised at once.</remarks>
internal sealed class CoverageTable
{
    private const int Nobody = -1;

    // A swap must gain more than rounding could, or two equal plans might alternate for ever.
    private const double LeastRelativeGain = 1e-9;

    private readonly Position[] _positions;
    private readonly int[] _bandOf;
    private readonly int[][] _withinHorizon;
    private readonly Watcher[][] _watchersOf;
    private readonly Cover[][] _coverByBand;

    public CoverageTable(Position[] positions, int[] bandOf, int horizon, CancellationToken cancellation)
    {
        _positions = positions;
        _bandOf = bandOf;
        _withinHorizon = new int[positions.Length][];
        List<Watcher>[] watchersOf = Array.ConvertAll(positions, _ => new List<Watcher>());
        for (int station = 0; station < positions.Length; station++)
        {
            cancellation.ThrowIfCancellationRequested();
            _withinHorizon[station] = NearestStations.To(positions[station], positions, horizon);

            // No swap matters to one whose horizon is at its own spot, and a crowd there would all watch the same few.
            foreach (int seen in Cost(station, _withinHorizon[station][^1]) > 0 ? _withinHorizon[station] : [])
            {
                watchersOf[seen].Add(new Watcher(station, Cost(station, seen)));
            }
        }

        _watchersOf = Array.ConvertAll(watchersOf, watchers => watchers.ToArray());
        _coverByBand = new Cover[bandOf.Max() + 1][];
        foreach (int band in bandOf.Distinct())
        {
            cancellation.ThrowIfCancellationRequested();
            _coverByBand[band] = [.. Enumerable.Range(0, positions.Length).Select(station => FindCover(station, band))];
        }
    }

    public ReadOnlySpan<int> NearestTo(int station, int count) =>
        _withinHorizon[station].AsSpan(0, Math.Min(count, _withinHorizon[station].Length));

    /// <summary>Exchanges two stations' bands, in the array given at the start, if that lowers the total cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySwap(int first, int second)
    {
        int firstBand = _bandOf[first];
        int secondBand = _bandOf[second];
        if (firstBand == secondBand)
        {
            return false;
        }

        double gain = GainFromJoining(second, firstBand) + GainFromJoining(first, secondBand);
        double loss = LossFromLeaving(first, successor: second, enough: gain);
        loss += LossFromLeaving(second, successor: first, enough: gain - loss);
        if (!(loss < gain * (1 - LeastRelativeGain)))
        {
            return false;
        }

        _bandOf[first] = secondBand;
        _bandOf[second] = firstBand;
        RefreshAround(first, firstBand);
        RefreshAround(first, secondBand);
        RefreshAround(second, firstBand);
        RefreshAround(second, secondBand);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GainFromJoining(int sensor, int band)
    {
        Cover[] covers = _coverByBand[band];
        double gain = 0;
        foreach (Watcher watcher in _watchersOf[sensor])
        {
            gain += double.MaxNative(0, covers[watcher.Station].NearestCost - watcher.Cost);
        }

        return gain;
    }

    /// <summary>What the sensor's band loses without it, once the successor has joined. It stops at enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LossFromLeaving(int sensor, int successor, double enough)
    {
        Cover[] covers = _coverByBand[_bandOf[sensor]];
        double loss = 0;
        foreach (Watcher watcher in _watchersOf[sensor])
        {
            if (loss >= enough)
            {
                break;
            }

            ref Cover cover = ref covers[watcher.Station];
            if (cover.Nearest == sensor)
            {
                double successorCost = Cost(watcher.Station, successor);
                loss += Math.Clamp(successorCost, cover.NearestCost, cover.SecondCost) - cover.NearestCost;
            }
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RefreshAround(int sensor, int band)
    {
        Cover[] covers = _coverByBand[band];
        foreach (Watcher watcher in _watchersOf[sensor])
        {
            if (watcher.Cost <= covers[watcher.Station].SecondCost)
            {
                covers[watcher.Station] = FindCover(watcher.Station, band);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cover FindCover(int station, int band)
    {
        int nearest = Nobody;
        foreach (int seen in _withinHorizon[station])
        {
            if (_bandOf[seen] != band)
            {
                continue;
            }

            if (nearest != Nobody)
            {
                return new Cover(nearest, Cost(station, nearest), Cost(station, seen));
            }

            nearest = seen;
        }

        double horizonCost = Cost(station, _withinHorizon[station][^1]);
        return new Cover(nearest, nearest == Nobody ? horizonCost : Cost(station, nearest), horizonCost);
    }

    /// <summary>The fourth power of the distance, so that the worst gaps count most.</summary>
    private double Cost(int station, int sensor)
    {
        double distanceM2 = _positions[station].SquaredDistanceM2(_positions[sensor]);
        return distanceM2 * distanceM2;
    }

    /// <summary>A station that has some sensor within its horizon, and the cost between the two.</summary>
    private readonly record struct Watcher(int Station, double Cost);

    private readonly record struct Cover(int Nearest, double NearestCost, double SecondCost);
}
