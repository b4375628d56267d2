using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Turns the pull of each channel into a share from 0 to 1, with no more shares in all than the demand.</summary>
internal static class ShareBudget
{
    private const int Halvings = 16;

    public static float[] Spend(float[] pulls, float[] penalties, int? demand)
    {
        var shares = new float[pulls.Length];
        float total = ShareOut(pulls, penalties, toll: 0, shares);
        if (demand is null || total <= demand)
        {
            return shares;
        }

        // The least toll on every channel that brings the total down to the demand.
        (float tooLow, float enough) = (0, TensorPrimitives.Max<float>(pulls));
        for (int halving = 0; halving < Halvings; halving++)
        {
            float toll = (tooLow + enough) / 2;
            (tooLow, enough) = ShareOut(pulls, penalties, toll, shares) > demand ? (toll, enough) : (tooLow, toll);
        }

        ShareOut(pulls, penalties, enough, shares);
        return shares;
    }

    private static float ShareOut(float[] pulls, float[] penalties, float toll, float[] shares)
    {
        Span<Vector256<float>> vectors = PaddedVectors.Of(shares);
        Vector256<float> total = Vector256<float>.Zero;
        for (int at = 0; at < vectors.Length; at++)
        {
            Vector256<float> share = (PaddedVectors.Of(pulls)[at] - Vector256.Create(toll)) / PaddedVectors.Of(penalties)[at];
            vectors[at] = Vector256.ClampNative(share, Vector256<float>.Zero, Vector256<float>.One);
            total += vectors[at];
        }

        return Vector256.Sum(total);
    }
}
