using System.Runtime.Intrinsics;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Keeps the shares of one neighbourhood to a sum of 1 on each channel. A member's claim is its share plus its debt (ADMM's
/// scaled dual, u). The same cut (theta) comes off every claim, and what a claim loses is that member's next debt.
/// </summary>
internal sealed class NeighbourhoodConstraint(int members, int paddedChannels)
{
    private const float Tolerance = 1e-5f;

    // By vector of channels, then by member.
    private readonly Vector256<float>[] _debts = new Vector256<float>[members * paddedChannels / Vector256<float>.Count];

    public float[] Cut(float[] ownShares, float[][] heardShares)
    {
        var cuts = new float[paddedChannels];
        Span<Vector256<float>> vectors = PaddedVectors.Of(cuts);
        for (int at = 0; at < vectors.Length; at++)
        {
            Span<Vector256<float>> claims = _debts.AsSpan(at * members, members);
            for (int member = 0; member < claims.Length; member++)
            {
                claims[member] += PaddedVectors.Of(member == 0 ? ownShares : heardShares[member - 1])[at];
            }

            vectors[at] = LeastCut(claims);
            foreach (ref Vector256<float> claim in claims)
            {
                claim = Vector256.MinNative(claim, vectors[at]);
            }
        }

        return cuts;
    }

    // Newton's method from below needs no sorting, and each step that is not the last leaves a claim behind.
    private static Vector256<float> LeastCut(ReadOnlySpan<Vector256<float>> claims)
    {
        Vector256<float> cut = Vector256<float>.Zero;
        for (int step = 0; step < claims.Length; step++)
        {
            Vector256<float> excess = -Vector256<float>.One;
            Vector256<float> claimsAbove = Vector256<float>.Zero;
            foreach (Vector256<float> claim in claims)
            {
                Vector256<float> isAbove = Vector256.GreaterThan(claim, cut);
                excess += (claim - cut) & isAbove;
                claimsAbove += Vector256<float>.One & isAbove;
            }

            Vector256<float> isOver = Vector256.GreaterThan(excess, Vector256.Create(Tolerance));
            if (isOver.ExtractMostSignificantBits() == 0)
            {
                break;
            }

            cut += (excess / claimsAbove) & isOver;
        }

        return cut;
    }
}
