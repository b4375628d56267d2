namespace IoTRan.Radio.Propagation;

/// <summary>One end of a link.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="Terrain">How much worse than usual all links are there, in deviations.</param>
public readonly record struct LinkEnd(Position Position, double Terrain);

/// <summary>
/// The slow part of shadowing, from hills and districts. It is common to all links that end at a place.
/// </summary>
public sealed class Terrain(Random random)
{
    public const double CorrelationM = 200;

    private const int Layers = 16;

    private readonly RandomMosaic[] _layers =
        [.. Enumerable.Range(0, Layers).Select(_ => new RandomMosaic(CorrelationM, random))];

    public LinkEnd EndAt(Position position) =>
        new(position, _layers.Sum(layer => layer.NormalAt(position)) / Math.Sqrt(Layers));
}

/// <summary>
/// What stands between one site and the ground around it. Nearby points have like losses, and a point always has the
/// same, so no link need be stored.
/// </summary>
public sealed class Shadowing(LinkEnd site, Random random)
{
    /// <summary>Of the variance. It is our own choice, as is the terrain's correlation distance.</summary>
    public const double TerrainShare = 0.25;

    // 3GPP TR 38.901, for UMi: tables 7.6.3.1-2 and 7.5-6.
    private readonly RandomMosaic _sight = new(correlationM: 50, random);
    private readonly RandomMosaic _inSight = new(correlationM: 10, random);
    private readonly RandomMosaic _blocked = new(correlationM: 13, random);

    public double LossDb(UrbanMicrocell propagation, in LinkEnd point)
    {
        double distanceM = site.Position.DistanceM(point.Position);
        bool isInSight = _sight.UniformAt(point.Position) < UrbanMicrocell.LineOfSightProbability(distanceM);
        double street = isInSight ? _inSight.NormalAt(point.Position) : _blocked.NormalAt(point.Position);
        double terrain = site.Terrain + point.Terrain;
        double deviations = (Math.Sqrt(1 - TerrainShare) * street) + (Math.Sqrt(TerrainShare / 2) * terrain);
        double deviationDb = isInSight ? UrbanMicrocell.LineOfSightShadowingDb : UrbanMicrocell.BlockedShadowingDb;
        return propagation.PathLossDb(distanceM, isInSight) + (deviationDb * deviations);
    }
}
