using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>A way to choose the band that each station senses.</summary>
public enum BandMethod
{
    /// <summary>Swaps bands until every band has a sensor near every station.</summary>
    Coverage,

    /// <summary>The paper's clustering heuristic.</summary>
    Kmeans,

    /// <summary>By lot.</summary>
    Random,
}

/// <summary>Stations that are to sense one band each. Nobody senses the bands beyond their number.</summary>
public sealed class BandProblem(IReadOnlyList<Site> stations, int bands)
{
    private double[]? _reportCostsM;

    public IReadOnlyList<string> StationIds { get; } = [.. stations.Select(site => site.Id)];

    public Position[] Positions { get; } = [.. stations.Select(site => site.ToPosition())];

    // The solvers have a variable for each station and band, and the measures a distance.
    public int SensedBands { get; } =
        (long)Math.Min(bands, stations.Count) * stations.Count <= CoverageAssignment.MostTableEntries
            ? Math.Min(bands, stations.Count)
            : throw new BadInputException($"{bands} bands are too many for {stations.Count} stations. "
                + $"Give up to {CoverageAssignment.MostTableEntries / stations.Count}.");

    public double[] ReportCostsM => _reportCostsM ??= AssignmentMeasures.ReportCostsM(Positions);
}
