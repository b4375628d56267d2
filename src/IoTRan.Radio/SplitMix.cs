namespace IoTRan.Radio;

/// <summary>The SplitMix64 generator. Its calls are inlined, which matters in loops that do little but draw.</summary>
public sealed class SplitMix(ulong state)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>One of a seed's independent streams.</summary>
    public static SplitMix Stream(int seed, int stream) => new(Seeds.Mix(seed, stream));

    public ulong NextBits()
    {
        ulong bits = Seeds.Mix((int)(state >> 32), (int)state);
        state += Step;
        return bits;
    }

    /// <summary>From 0 up to, but not including, the count.</summary>
    public int Next(int count) => (int)(((NextBits() >> 32) * (ulong)count) >> 32);

    /// <summary>As <see cref="Next"/>, but never the number given.</summary>
    public int NextOtherThan(int taken, int count)
    {
        int other = Next(count - 1);
        return other + (other >= taken ? 1 : 0);
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));
}
