using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Learns the mean power of a receiver's noise from the quietest part of its spectrum, over frequency and time.
/// </summary>
public sealed class NoiseFloor
{
    /// <summary>One broadcast station fills a narrower sweep, and nothing in the levels tells it from noise.</summary>
    public const double LeastSpanHz = 200e3;

    /// <summary>A television or Wi-Fi channel can fill a narrower sweep.</summary>
    public const double SafeSpanHz = 25e6;

    private const int LeastBins = 4;
    private const int BinsPerMean = 8;

    // Noise that is averaged over any number of FFTs has its mean about 2.2 times as far above its lowest tenth as its
    // lowest quarter is. That is 9.8 dB for one FFT and 3.1 dB for five, so a wider gap is signal.
    private const double MeanPerGap = 2.2;
    private const double WidestForBinsDb = 9.8;
    private const double WidestForMeansDb = 3.1;

    private const double MemoryMs = 60_000;
    private const double LeastKeptPerSweep = 0.9;

    // A rise of the whole sweep may be a transmitter as well as the gain, so it is followed slowly.
    private const int SettledBins = 100;
    private const double FreeRiseDb = 2;
    private const double RiseDbPerMs = 1.0 / 60_000;

    // Single bins find the gaps between signals. Means of several are steadier where bins scatter.
    private readonly LevelHistogram _bins = new();
    private readonly LevelHistogram _means = new();
    private double _ceilingDb = double.PositiveInfinity;
    private long? _lastSweepAtMs;

    /// <summary>As of the last sweep that has ended. Null until enough has been seen.</summary>
    public double? Db { get; private set; }

    public void Add(SweepRow row)
    {
        foreach (double binDb in row.BinsDb)
        {
            _bins.Add(binDb);
        }

        int count = Math.Min(BinsPerMean, row.BinsDb.Length);
        for (int first = 0; first < row.BinsDb.Length; first += BinsPerMean)
        {
            // The last stretch reaches back, so that it has as many bins as the others.
            double power = 0;
            foreach (double binDb in row.BinsDb.AsSpan(Math.Min(first, row.BinsDb.Length - count), count))
            {
                power += Decibels.ToLinear(binDb);
            }

            _means.Add(Decibels.FromLinear(power / count));
        }
    }

    /// <param name="atMs">When the sweep was made, on any clock that does not go back.</param>
    public void EndSweep(long atMs)
    {
        long gapMs = atMs - (_lastSweepAtMs ?? atMs);
        _lastSweepAtMs = atMs;
        _ceilingDb += RiseDbPerMs * gapMs;
        if (_bins.Count >= LeastBins && NoiseDb(_bins, WidestForBinsDb) is { } byBinsDb)
        {
            double floorDb = Math.Min(byBinsDb, NoiseDb(_means, WidestForMeansDb) ?? byBinsDb);
            _ceilingDb = _bins.Count >= SettledBins ? Math.Min(_ceilingDb, floorDb + FreeRiseDb) : _ceilingDb;
            Db = Math.Round(Math.Min(floorDb, _ceilingDb), 1);
        }

        double keptShare = Math.Max(LeastKeptPerSweep, Math.Exp(-gapMs / MemoryMs));
        _bins.Fade(keptShare);
        _means.Fade(keptShare);
    }

    private static double? NoiseDb(LevelHistogram levels, double widestDb) =>
        levels.QuantileDb(0.1) is { } tenthDb && levels.QuantileDb(0.25) is { } quarterDb
            ? tenthDb + Math.Min(MeanPerGap * (quarterDb - tenthDb), widestDb)
            : null;
}
