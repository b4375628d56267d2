namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// One station's side of one run of a protocol that prices the channels in numbered rounds. A message is one number per channel,
/// padded by <see cref="PaddedVectors"/>, and is never written to once sent. A message of zeros stands for a silent neighbour.
/// </summary>
internal interface IPricingNode
{
    /// <summary>After these, two kinds of message take turns, and one can stand in for another of its kind.</summary>
    const int OpeningRounds = 2;

    int Rounds { get; }

    /// <summary>The message of round 0.</summary>
    float[] Opening { get; }

    /// <summary>Takes the neighbours' messages of a round, always in one order, and gives its own for the next.</summary>
    float[] Answer(int round, float[][] heard);

    /// <summary>By channel, how strong a claim the run has left the station with: see <see cref="Priority"/>.</summary>
    float[] Priorities();
}
