using IoTRan.Api.V1;

namespace IoTRan.Grains.Watching;

/// <summary>Makes one sample of a minute's.</summary>
internal static class MinuteSamples
{
    /// <summary>A burst of changes, or one slow second, still shows.</summary>
    public static HistorySample Of(HistorySample[] seconds)
    {
        var minute = new HistorySample(seconds[^1])
        {
            Seconds = (uint)seconds.Length,
            Changes = (uint)seconds.Sum(second => second.Changes),
            ChangesPerSecond = Math.Round(seconds.Average(second => second.ChangesPerSecond), 2),
            ChangesPerRound = Math.Round(seconds.Average(second => second.ChangesPerRound), 3),
        };
        if (Array.FindAll(seconds, second => second.HasLatencyP99Ms) is [_, ..] timed)
        {
            minute.LatencyP50Ms = Math.Round(timed.Average(second => second.LatencyP50Ms), 2);
            minute.LatencyP99Ms = timed.Max(second => second.LatencyP99Ms);
        }

        return minute;
    }
}
