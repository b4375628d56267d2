using HdrHistogram;

namespace IoTRan.Grains.Watching;

/// <summary>How long decisions took on one silo, in a form that can be added to other silos' counts.</summary>
/// <param name="ByUs">How many took each number of microseconds, to within a hundredth.</param>
/// <param name="Late">Decisions that took longer than a round.</param>
public sealed record LatencyCounts(Dictionary<long, long> ByUs, long Late)
{
    public const long LongestUs = 3_600_000_000;

    public static LongHistogram NewHistogram() => new(LongestUs, numberOfSignificantValueDigits: 2);

    public void AddTo(LongHistogram histogramUs)
    {
        foreach ((long latencyUs, long count) in ByUs)
        {
            histogramUs.RecordValueWithCount(latencyUs, count);
        }
    }
}
