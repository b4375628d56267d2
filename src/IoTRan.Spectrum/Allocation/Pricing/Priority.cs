namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Ranks stations for the greedy pass that ends a run: by the share of the channel that the run gave them, then by reward.
/// Priorities are whole numbers that a float holds exactly, and 0 means that the channel is not available.
/// </summary>
internal static class Priority
{
    public const float AboveAll = Steps * Steps;
    public const float BelowAll = 0.5f;

    private const int Steps = 4096;

    /// <summary>The arrays may be padded. The largest rewards are those in the neighbourhood.</summary>
    public static float[] Of(int channels, float[] shares, float[] rewards, float[] largestRewards)
    {
        var priorities = new float[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            if (rewards[channel] > 0)
            {
                float tieBreak = MathF.Round((Steps - 2) * (rewards[channel] / largestRewards[channel]));
                priorities[channel] = 1 + (Steps * MathF.Round((Steps - 1) * shares[channel])) + tieBreak;
            }
        }

        return priorities;
    }
}
