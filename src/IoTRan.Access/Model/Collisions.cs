namespace IoTRan.Access.Model;

/// <summary>What pair weights say about a plan.</summary>
public static class Collisions
{
    /// <summary>W: the mean number of active pairs that share a channel. Divided by the channels, it is the bound F.</summary>
    public static double Weight(this PairWeights weights, int[] channelOf) =>
        Enumerable.Range(0, weights.Devices).Sum(device => weights.SharedWeight(device, channelOf)) / 2;

    /// <summary>The device's summed weight to the others on its channel.</summary>
    public static double SharedWeight(this PairWeights weights, int device, int[] channelOf)
    {
        PairRow row = weights.Row(device);
        double shared = 0;
        for (int entry = 0; entry < row.Length; entry++)
        {
            shared += channelOf[row.Partners[entry]] == channelOf[device] ? row.Weights[entry] : 0;
        }

        return shared;
    }

    /// <summary>
    /// Pc: the mean over channels of the chance of a collision, were pairs to collide independently. An overfull channel costs
    /// it no more than a busy one, so it must not rank plans.
    /// </summary>
    public static double IndependentRate(this PairWeights weights, int[] channelOf, int channels)
    {
        Dictionary<int, double> calmByChannel = [];
        foreach (DevicePair pair in weights.Pairs().Where(pair => channelOf[pair.First] == channelOf[pair.Second]))
        {
            int channel = channelOf[pair.First];
            calmByChannel[channel] = calmByChannel.GetValueOrDefault(channel, 1) * (1 - pair.Weight);
        }

        return calmByChannel.Values.Sum(calm => 1 - calm) / channels;
    }

    /// <summary>The pairs that share a channel when so many devices are spread as evenly as can be.</summary>
    public static long FewestSharingPairs(int devices, int channels)
    {
        (long each, long fuller) = Math.DivRem((long)devices, channels);
        return (channels * each * (each - 1) / 2) + (fuller * each);
    }
}
