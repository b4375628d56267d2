namespace IoTRan.Spectrum.Sharing;

/// <summary>One station as a search sees it. Channels are places in the band.</summary>
/// <param name="Airtime">Spread evenly over its channels. It also stands for its share of the packets.</param>
/// <param name="Foreign">For each channel, the load from all that is not in the problem.</param>
/// <param name="Start">Its channels when the search starts. It keeps as many.</param>
public sealed record SharingStation(double Airtime, double[] Foreign, int[] Start)
{
    // An idle network should still have a good channel.
    private const double LeastWeight = 0.001;

    /// <summary>Those that it may take. None if it must stay as it starts.</summary>
    public int[] Choices { get; init; } = [];

    /// <summary>Those of its channels that it must keep.</summary>
    public int[] Pinned { get; init; } = [];

    /// <summary>Where it can be without a move. None if it has no channel yet.</summary>
    public int[] InUse { get; init; } = [];

    /// <summary>The share of its own packets that a move costs.</summary>
    public double Price { get; init; }

    /// <summary>From <see cref="MoveCaution"/>.</summary>
    public double Caution { get; init; }

    public double Weight => Math.Max(Airtime, LeastWeight);
}

/// <summary>Two stations by their index, and the load that each unit of the other's airtime adds at each.</summary>
public readonly record struct SharingLink(int First, int Second, double AtFirst, double AtSecond);

/// <summary>Stations to be given channels, for the least sum of weighted losses and prices.</summary>
public sealed record SharingProblem(SharedBand Band, IReadOnlyList<SharingStation> Stations, IReadOnlyList<SharingLink> Links);
