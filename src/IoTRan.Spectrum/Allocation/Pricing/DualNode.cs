using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The paper's dual decomposition. Each station puts a price on each channel in its neighbourhood, which rises while several
/// stations there select the channel and falls while none does. A station selects what earns at least the prices around it.
/// </summary>
/// <param name="rewards">By channel, and 0 where the channel is not available.</param>
/// <param name="iterations">Of two rounds each: selections, then prices.</param>
/// <param name="stepShareAt">The price step of an iteration, counted from 1, as a share of the largest reward nearby.</param>
/// <param name="demand">The most channels that it selects, or null for no limit.</param>
internal sealed class DualNode(
    float[] rewards, int iterations, Func<int, float>? stepShareAt = null, int? demand = null) : IPricingNode
{
    public const int DefaultIterations = 200;

    private const float FirstStepShare = 0.1f;

    private readonly float[] _largestRewards = PaddedVectors.Padded(rewards);
    private readonly float[] _timesSelected = new float[PaddedVectors.PaddedLength(rewards.Length)];
    private float[] _prices = new float[PaddedVectors.PaddedLength(rewards.Length)];
    private float[] _selected = new float[PaddedVectors.PaddedLength(rewards.Length)];
    private int _timesCounted;

    public int Rounds => (2 * iterations) - 1;

    public float[] Opening { get; } = PaddedVectors.Padded(rewards);

    public ChannelSet Selected => ChannelSet.Of(Enumerable.Range(0, rewards.Length).Where(channel => _selected[channel] > 0));

    public float[] Answer(int round, float[][] heard)
    {
        int iteration = (round / 2) + 1;
        if (round == 0)
        {
            Array.ForEach(heard, theirs => TensorPrimitives.Max<float>(_largestRewards, theirs, _largestRewards));
            return Select(iteration, prices: []);
        }

        return round % 2 == 0 ? Select(iteration, heard) : Reprice(iteration, heard);
    }

    // Selections swing for ever, but how often a station selects a channel tends to its share in the relaxed optimum.
    public float[] Priorities()
    {
        float[] shares = Array.ConvertAll(_timesSelected, times => times / Math.Max(1, _timesCounted));
        return Priority.Of(rewards.Length, shares, Opening, _largestRewards);
    }

    private static float[] Sum(float[] own, float[][] heard)
    {
        float[] sum = [.. own];
        foreach (float[] theirs in heard)
        {
            TensorPrimitives.Add<float>(sum, theirs, sum);
        }

        return sum;
    }

    private float[] Select(int iteration, float[][] prices)
    {
        _selected = Sum(_prices, prices);
        int[] beyondDemand = demand < rewards.Length ? BeyondDemand(_selected, demand.Value) : [];
        Span<Vector256<float>> vectors = PaddedVectors.Of(_selected);
        for (int at = 0; at < vectors.Length; at++)
        {
            Vector256<float> reward = PaddedVectors.Of(Opening)[at];
            Vector256<float> isAvailable = Vector256.GreaterThan(reward, Vector256<float>.Zero);
            vectors[at] = Vector256<float>.One & isAvailable & Vector256.GreaterThanOrEqual(reward, vectors[at]);
        }

        foreach (int channel in beyondDemand)
        {
            _selected[channel] = 0;
        }

        // The early prices are far from right.
        if (iteration > iterations / 2)
        {
            TensorPrimitives.Add<float>(_timesSelected, _selected, _timesSelected);
            _timesCounted++;
        }

        return _selected;
    }

    private int[] BeyondDemand(float[] prices, int most) =>
    [
        .. Enumerable.Range(0, rewards.Length)
            .Where(channel => rewards[channel] > 0)
            .OrderByDescending(channel => rewards[channel] - prices[channel])
            .Skip(most),
    ];

    private float[] Reprice(int iteration, float[][] selections)
    {
        float stepShare = stepShareAt?.Invoke(iteration) ?? (FirstStepShare / MathF.Sqrt(iteration));
        float[] prices = Sum(_selected, selections);
        Span<Vector256<float>> vectors = PaddedVectors.Of(prices);
        for (int at = 0; at < vectors.Length; at++)
        {
            Vector256<float> excess = vectors[at] - Vector256<float>.One;
            Vector256<float> step = stepShare * PaddedVectors.Of(_largestRewards)[at];
            vectors[at] = Vector256.Max(PaddedVectors.Of(_prices)[at] + (step * excess), Vector256<float>.Zero);
        }

        return _prices = prices;
    }
}
