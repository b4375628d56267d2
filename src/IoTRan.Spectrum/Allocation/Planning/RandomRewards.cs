using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

public enum RewardKind
{
    Headroom,
    Uniform,
    Ties,
    Equal,
    HeavyTailed,

    /// <summary>Each channel has its own scale, from 1e-6 to 1e6.</summary>
    MixedScales,
}

/// <summary>Seeded rewards of many kinds. Unless they are all equal, one block in ten is not available.</summary>
public static class RandomRewards
{
    /// <summary>By station and channel.</summary>
    public static double[][] Draw(int stations, int channels, RewardKind kind, int seed)
    {
        Random random = Seeds.Stream(seed, stream: 1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double Reward(int channel) => kind switch
        {
            RewardKind.Equal => 1,
            _ when random.Next(10) == 0 => 0,
            RewardKind.Headroom => Math.Max(1, 39 - Math.Abs(8 * Normal())),
            RewardKind.Uniform => 40 * random.NextDouble(),
            RewardKind.Ties => 10 * random.Next(1, 4),
            RewardKind.HeavyTailed => Math.Exp(2 * Normal()),
            _ => (1 + random.NextDouble()) * Math.Pow(10, (12.0 * channel / Math.Max(1, channels - 1)) - 6),
        };

        return [.. Enumerable.Range(0, stations).Select(_ => Enumerable.Range(0, channels).Select(Reward).ToArray())];
    }
}
