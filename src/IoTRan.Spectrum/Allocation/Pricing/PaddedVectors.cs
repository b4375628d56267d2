using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Arrays by channel, padded to whole vectors. The width is fixed, so that messages fit every machine.</summary>
internal static class PaddedVectors
{
    public static int PaddedLength(int channels) => (channels + Vector256<float>.Count - 1) & -Vector256<float>.Count;

    public static float[] Padded(ReadOnlySpan<float> values)
    {
        var padded = new float[PaddedLength(values.Length)];
        values.CopyTo(padded);
        return padded;
    }

    public static Span<Vector256<float>> Of(float[] padded) => MemoryMarshal.Cast<float, Vector256<float>>(padded.AsSpan());
}
