using IoTRan.Radio;

namespace IoTRan.Spectrum.Baselines;

/// <summary>A recording, and all else that a sensing scheme needs to judge it.</summary>
public sealed record SensingProblem(IReadOnlyList<Position> Positions, double RadiusM, double ThresholdDbm, Recording Recording)
{
    private const int StationsPerCluster = 4;

    public int ChannelsPerBand { get; init; } = 1;

    public int Bands => (Recording.Channels + ChannelsPerBand - 1) / ChannelsPerBand;

    /// <summary>For the centralized scheme. The paper has 25 for 100 stations.</summary>
    public int Clusters { get; init; } = Math.Max(1, Positions.Count / StationsPerCluster);

    public int Seed { get; init; } = 1;

    /// <summary>Only the genie looks at it.</summary>
    public Occupancy? Truth { get; init; }

    public (int Station, double DistanceM)[][] Neighbours()
    {
        var graph = new NeighbourGraph(Positions, RadiusM);
        (int, double)[] Of(Position here, int station) =>
            [.. graph.NeighboursOf(station).Select(neighbour => (neighbour, here.DistanceM(Positions[neighbour])))];

        return [.. Positions.Select(Of)];
    }
}
