namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// What a station tells its neighbours after a round of diffusion. The arrays are shared, and never written to.
/// </summary>
/// <param name="Round">Counts from 1.</param>
/// <param name="Weights">The paper's w, by channel.</param>
/// <param name="Thresholds">The paper's lambda: the weights as they would be if every sensor read exactly the threshold.</param>
/// <param name="Levels">For the rewards of channels that the receiver does not sense.</param>
public sealed record DiffusionWeights(long Round, float[] Weights, float[] Thresholds, MeasuredLevels Levels) : SensingNews
{
    /// <summary>The sender jumped to this round to catch up, so no weights for the round before will come.</summary>
    public bool FollowsJump { get; init; }
}
