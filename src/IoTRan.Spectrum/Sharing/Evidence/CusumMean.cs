namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// The mean of noisy readings since they last changed level. It learns how noisy they are, and tells a change from noise by a
/// cumulative sum (CUSUM) of how far they stray to one side.
/// </summary>
/// <param name="Mean">Of the readings before the run.</param>
/// <param name="Weight">How many readings the mean is worth.</param>
/// <param name="Last">The latest reading.</param>
/// <param name="AtMs">When that was taken.</param>
public sealed record CusumMean(double Mean, double Weight, double Last, long AtMs)
{
    // In spreads. A settled site takes millions of readings, so the alarm rises as a level holds.
    private const double Allowance = 1.5;
    private const double FirstAlarm = 5;
    private const double AlarmPerWeight = 0.05;
    private const double TellingDrift = 6;

    private const int LongestRun = 6;
    private const double GreatestWeight = 100;
    private const double HalfLifeMs = 6 * 3_600_000;
    private const int NoiseMemory = 30;
    private const double LargestNoiseStep = 4;

    /// <summary>The mean at the last change. A drift too slow to raise the alarm is a change once it is far from this.</summary>
    public double Announced { get; init; } = Mean;

    public double NoiseVariance { get; init; }

    public int NoiseSteps { get; init; }

    /// <summary>The latest readings that stray to one side. They join the mean unless they prove to be a change.</summary>
    public StrayRun Run { get; init; }

    /// <summary>The best guess, from all the readings.</summary>
    public double Value => ((Mean * Weight) + Run.Sum) / (Weight + Run.Weight);

    /// <summary>What a measurement of this age is still worth, from 0 to 1.</summary>
    public static double Freshness(long ageMs) => Math.Pow(0.5, Math.Max(0, ageMs) / HalfLifeMs);

    /// <param name="before">Null if this is the first reading, which counts as a change.</param>
    /// <param name="reading">The new one.</param>
    /// <param name="leastSpread">Readings are taken to be at least this noisy.</param>
    /// <param name="nowMs">When it was taken.</param>
    /// <param name="doubt">A further spread of this one reading.</param>
    public static (CusumMean Value, bool IsChange) After(
        CusumMean? before, double reading, double leastSpread, long nowMs, double doubt = 0)
    {
        double variance = Math.Max(leastSpread * leastSpread, before?.NoiseVariance ?? 0);
        double weight = variance / (variance + (doubt * doubt));
        return before is null
            ? (new CusumMean(reading, weight, reading, nowMs), true)
            : before.With(reading, variance, weight, nowMs);
    }

    private (CusumMean Value, bool IsChange) With(double reading, double variance, double weight, long nowMs)
    {
        double stray = (reading - Mean) / Math.Sqrt(variance * ((1 / weight) + (1 / Weight)));
        CusumMean next = LearningNoise(reading, variance / weight) with { Last = reading, AtMs = nowMs };
        if (Run.Excess * stray < 0 || Run.Count == LongestRun)
        {
            next = next.EndingRun(nowMs - AtMs);
        }

        double excess = Math.Abs(next.Run.Excess) + Math.Abs(stray) - Allowance;
        StrayRun run = next.Run.With(reading, weight, Math.Sign(stray) * Math.Max(0, excess));
        double alarm = FirstAlarm + (AlarmPerWeight * Weight);
        if (excess > alarm)
        {
            // If this reading is enough by itself, those before it may be of the old level.
            run = Math.Abs(stray) - Allowance > alarm ? default(StrayRun).With(reading, weight, 0) : run;
            double level = run.Sum / run.Weight;
            return (next with { Mean = level, Announced = level, Weight = run.Weight, Run = default }, true);
        }

        next = next with { Run = run };
        next = excess > 0 ? next : next.EndingRun(nowMs - AtMs);
        bool hasDrifted = Math.Abs(next.Mean - Announced) > TellingDrift * Math.Sqrt(variance);
        return (hasDrifted ? next with { Announced = next.Mean } : next, hasDrifted);
    }

    // From the steps between readings, since a change of level is only one of those.
    private CusumMean LearningNoise(double reading, double variance)
    {
        double step = Math.Min(Math.Abs(reading - Last), LargestNoiseStep * Math.Sqrt(variance));
        int steps = Math.Min(NoiseSteps + 1, NoiseMemory);
        double learned = double.Lerp(NoiseVariance, step * step / 2, 1.0 / (steps + 1));
        return this with { NoiseSteps = steps, NoiseVariance = learned };
    }

    private CusumMean EndingRun(long ageMs)
    {
        double weight = Weight * Freshness(ageMs);
        double mean = ((Mean * weight) + Run.Sum) / (weight + Run.Weight);
        return this with { Mean = mean, Weight = Math.Min(weight + Run.Weight, GreatestWeight), Run = default };
    }
}

/// <summary>Weighted readings, and by how many spreads they have strayed beyond the allowance, up or down.</summary>
public readonly record struct StrayRun(double Sum, double Weight, int Count, double Excess)
{
    public StrayRun With(double reading, double weight, double excess) =>
        new(Sum + (reading * weight), Weight + weight, Count + 1, excess);
}
