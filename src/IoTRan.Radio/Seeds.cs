using System.Runtime.CompilerServices;
using MathNet.Numerics.Random;

namespace IoTRan.Radio;

/// <summary>Randomness that a seed repeats on every machine and runtime version.</summary>
public static class Seeds
{
    /// <summary>One of a seed's independent streams. It is not safe to share between threads.</summary>
    public static Random Stream(int seed, int stream = 0) =>
        new Xoshiro256StarStar((int)(Mix(seed, stream) >> 33), threadSafe: false);

    /// <summary>Scrambles a pair of numbers with the SplitMix64 finaliser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(int high, int low)
    {
        ulong bits = ((ulong)(uint)high << 32) + (uint)low + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
