using System.Numerics;
using IoTRan.Access.Model;

namespace IoTRan.Access.Planning;

/// <summary>
/// The plan with the least W, by dynamic programming over sets of devices. Each further device triples its time.
/// </summary>
public static class SubsetOptimum
{
    public const int MostDevices = 22;

    public static int[] Plan(PairWeights weights, int channels, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Devices, MostDevices);
        channels = Math.Min(channels, weights.Devices);
        double[] within = WeightsWithinSets(weights);

        // Layer k holds the least W of a set on the channels from k on. Each earlier channel took the lowest device then
        // left, so such a set lacks the first k devices, and is stored shifted down by k.
        var layers = new double[channels][];
        for (int layer = channels - 1; layer > 0; layer--)
        {
            double[] least = layers[layer] = new double[within.Length >> layer];
            for (int set = 1; set < least.Length; set++)
            {
                cancellation.ThrowIfCancellationRequested();
                least[set] = BestBlock(set << layer, layer, within, layers).Weight;
            }
        }

        var channelOf = new int[weights.Devices];
        for (int channel = 0, left = within.Length - 1; left != 0; channel++)
        {
            int block = BestBlock(left, channel, within, layers).Block;
            left ^= block;
            for (; block != 0; block &= block - 1)
            {
                channelOf[BitOperations.TrailingZeroCount(block)] = channel;
            }
        }

        return channelOf;
    }

    // The devices that should share this channel with the set's lowest, and the least W of the whole set.
    private static (int Block, double Weight) BestBlock(int set, int channel, double[] within, double[][] layers)
    {
        (int Block, double Weight) best = (set, within[set]);
        if (channel == layers.Length - 1)
        {
            return best;
        }

        double[] later = layers[channel + 1];
        int others = set & (set - 1);
        for (int rest = others; rest != 0; rest = (rest - 1) & others)
        {
            double weight = within[set ^ rest] + later[rest >> (channel + 1)];
            if (weight < best.Weight)
            {
                best = (set ^ rest, weight);
            }
        }

        return best;
    }

    private static double[] WeightsWithinSets(PairWeights weights)
    {
        var within = new double[1 << weights.Devices];
        for (int set = 1; set < within.Length; set++)
        {
            int lowest = BitOperations.TrailingZeroCount(set);
            within[set] = within[set & (set - 1)];
            for (int rest = set & (set - 1); rest != 0; rest &= rest - 1)
            {
                within[set] += weights[lowest, BitOperations.TrailingZeroCount(rest)];
            }
        }

        return within;
    }
}
