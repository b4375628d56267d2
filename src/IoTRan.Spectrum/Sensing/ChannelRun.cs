using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Adjacent channels whose samples in one report differ by no more than fading does. One sample misses a signal at the
/// threshold two times in three, but the mean of a hundred is good to half a decibel.
/// </summary>
/// <param name="First">Its first channel.</param>
/// <param name="Count">How many it has.</param>
/// <param name="MeanMw">Without the few samples that stand far above the rest.</param>
/// <param name="IsFaded">The samples scatter as fading does, and not as in the look before.</param>
public readonly record struct ChannelRun(int First, int Count, float MeanMw, bool IsFaded)
{
    /// <summary>Fewer channels cannot show whether they agree.</summary>
    public const int LeastToPool = 16;

    /// <summary>Bounds the search for edges.</summary>
    public const int MostToPool = 256;

    private const int Shortest = 8;

    // The deviation of a faded sample, and the range of deviations that fading can explain in a run.
    private const float FadingDb = (float)Decibels.FadingDb;
    private const float LeastFadingDb = 2.5f;
    private const float MostFadingDb = 8;

    // Chance gives an edge of so many standard errors in about one band of a thousand.
    private const float EdgeErrors = 4.2f;

    // Above the mean in decibels. Fading goes so high once in 7,000 samples, so it is a packet or a narrow signal.
    private const float OutlierDb = 12;

    public bool IsBusyAbove(float limitMw) => IsFaded && MeanMw > limitMw;

    /// <summary>Adds the runs among these samples, leaving out channels that do not agree.</summary>
    /// <param name="first">The channel of the first sample.</param>
    /// <param name="mw">The samples.</param>
    /// <param name="earlierMw">Those of the look before, or empty.</param>
    /// <param name="runs">Takes them, in order.</param>
    public static void Find(int first, ReadOnlySpan<float> mw, ReadOnlySpan<float> earlierMw, List<ChannelRun> runs)
    {
        Span<float> db = stackalloc float[mw.Length];
        Span<float> earlierDb = stackalloc float[earlierMw.Length];
        ToDecibels(mw, db);
        ToDecibels(earlierMw, earlierDb);
        for (int start = 0; start < db.Length;)
        {
            int count = db.Length - start;
            while (EdgeIn(db.Slice(start, count)) is { } edge)
            {
                count = edge;
            }

            bool isStructured = !earlierDb.IsEmpty && Recurs(db.Slice(start, count), earlierDb.Slice(start, count));
            if (!isStructured && Pool(first + start, mw.Slice(start, count), db.Slice(start, count)) is { } run)
            {
                bool isFaded = run.IsFaded && (!earlierDb.IsEmpty || FillsRange(mw.Slice(start, count), run.MeanMw));
                runs.Add(run with { IsFaded = isFaded });
            }

            start += count;
        }
    }

    private static void ToDecibels(ReadOnlySpan<float> mw, Span<float> db)
    {
        TensorPrimitives.Log(mw, db);
        TensorPrimitives.Multiply(db, 10 / MathF.Log(10), db);
    }

    // The place where the means on either side differ most, if that is beyond chance.
    private static int? EdgeIn(ReadOnlySpan<float> db)
    {
        float meanDb = TensorPrimitives.Sum(db) / db.Length;
        float strongest = EdgeErrors * EdgeErrors * FadingDb * FadingDb;
        float excessDb = 0;
        int? edge = null;
        for (int before = 1; before <= db.Length - Shortest; before++)
        {
            excessDb += db[before - 1] - meanDb;
            float strength = excessDb * excessDb * db.Length / (before * (db.Length - before));
            if (before >= Shortest && strength > strongest)
            {
                strongest = strength;
                edge = before;
            }
        }

        return edge;
    }

    // Fading is new in each look. Differences between channels that come again are real.
    private static bool Recurs(ReadOnlySpan<float> db, ReadOnlySpan<float> earlierDb)
    {
        Span<float> now = stackalloc float[db.Length];
        Span<float> before = stackalloc float[db.Length];
        TensorPrimitives.Subtract(db, TensorPrimitives.Sum(db) / db.Length, now);
        TensorPrimitives.Subtract(earlierDb, TensorPrimitives.Sum(earlierDb) / db.Length, before);
        return TensorPrimitives.CosineSimilarity(now, before) > Math.Min(0.8, EdgeErrors / Math.Sqrt(db.Length));
    }

    // All that a first look has to go by, and to a radio that lags until its levels go stale every look is a first.
    // Fading puts a quarter of its samples in each of these ranges, where steady signals and gaps leave some empty.
    private static bool FillsRange(ReadOnlySpan<float> mw, float meanMw)
    {
        Span<int> counts = stackalloc int[4];
        foreach (float sampleMw in mw)
        {
            counts[(sampleMw / meanMw) switch { < 0.288f => 0, < 0.693f => 1, < 1.386f => 2, _ => 3 }]++;
        }

        return TensorPrimitives.Min<int>(counts) > mw.Length / 20;
    }

    private static ChannelRun? Pool(int first, ReadOnlySpan<float> mw, ReadOnlySpan<float> db)
    {
        float meanDb = TensorPrimitives.Sum(db) / db.Length;
        float sumMw = 0;
        float squaresDb2 = 0;
        float cubesDb3 = 0;
        int pooled = 0;
        for (int place = 0; place < db.Length; place++)
        {
            float offDb = db[place] - meanDb;
            if (offDb < OutlierDb)
            {
                sumMw += mw[place];
                squaresDb2 += offDb * offDb;
                cubesDb3 += offDb * offDb * offDb;
                pooled++;
            }
        }

        // Fading has deep dips and no high peaks. Signals that come and go over a floor are skewed the other way.
        float deviationDb = MathF.Sqrt(squaresDb2 / pooled);
        bool isFaded = deviationDb >= LeastFadingDb && cubesDb3 < 0;
        return deviationDb <= MostFadingDb ? new(first, db.Length, sumMw / pooled, isFaded) : null;
    }
}
