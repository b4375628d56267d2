namespace IoTRan.Radio.Traffic;

/// <summary>Devices wake independently and seldom, but in a few slots nearly all of them do.</summary>
public sealed record StormTraffic(int Devices, double StormShare = 0.05, double InStorm = 0.9, double InCalm = 0.02)
    : ITrafficSource
{
    public int[] DrawSlot(Random random) =>
        [.. BernoulliTrials.Draw(Devices, random.NextDouble() < StormShare ? InStorm : InCalm, random)];
}
